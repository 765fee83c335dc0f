// Runs one script in PowerShell's engine, where pwsh itself does not start: under Wine and qemu.
using System.Management.Automation;
using System.Management.Automation.Runspaces;

var state = InitialSessionState.CreateDefault2();
if (OperatingSystem.IsWindows())
    state.ExecutionPolicy = Microsoft.PowerShell.ExecutionPolicy.Bypass;

using var shell = PowerShell.Create(state);
try
{
    foreach (PSObject line in shell.AddCommand(Path.GetFullPath(args[0])).AddCommand("Out-String").Invoke())
        Console.Write(line);
    return 0;
}
catch (RuntimeException e)
{
    Console.Error.WriteLine($"{e.Message}\n{e.ErrorRecord.ScriptStackTrace}");
    return 1;
}
