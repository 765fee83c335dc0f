using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace PalsPS.Loader;

/// <summary>
/// Keeps the module's libraries apart from those of PowerShell and of other modules. Each is looked for first in
/// bin/&lt;platform&gt;, which holds native libraries and precompiled copies, and then in bin.
/// </summary>
public sealed class ModuleContext : AssemblyLoadContext
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(ModuleContext).Assembly.Location)!;
    private static readonly string PlatformFolder = Path.Combine(Folder, Platform);

    private ModuleContext()
        : base("PalsPS") { }

    /// <summary>
    /// The assembly with the cmdlets. There is one for each process, whatever the number of runspaces.
    /// </summary>
    public static Assembly Cmdlets { get; } = new ModuleContext().LoadFromAssemblyName(new AssemblyName("PalsPS"));

    /// <summary>The assembly with the types of the results.</summary>
    public static Assembly Core { get; } =
        GetLoadContext(Cmdlets)!.LoadFromAssemblyName(new AssemblyName("PalsPS.Core"));

    private static string Platform =>
        (
            OperatingSystem.IsWindows() ? "win-"
            : OperatingSystem.IsMacOS() ? "osx-"
            : "linux-"
        ) + RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == "PalsPS.Loader")
            return typeof(ModuleContext).Assembly;
        string file = assemblyName.Name + ".dll";
        string? path = Array.Find([Path.Combine(PlatformFolder, file), Path.Combine(Folder, file)], File.Exists);
        return path is null ? null : LoadFromAssemblyPath(path);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        string extension =
            OperatingSystem.IsWindows() ? ".dll"
            : OperatingSystem.IsMacOS() ? ".dylib"
            : ".so";
        string path = Path.Combine(PlatformFolder, unmanagedDllName + extension);
        return File.Exists(path) ? LoadUnmanagedDllFromPath(path) : 0;
    }
}
