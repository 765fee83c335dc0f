# Checks the format of all C#, runs the analyzers on it, and parses every PowerShell script.
using namespace System.Management.Automation.Language
. "$PSScriptRoot/Common.ps1"

Invoke-Checked dotnet @('build', "$Repository/PalsPS.slnx", '-c', 'Release', '-v', 'quiet', '--nologo')
Invoke-Checked dotnet @('format', "$Repository/PalsPS.slnx", '--verify-no-changes', '--no-restore')

$scripts = Get-ChildItem $Repository -Recurse -Include *.ps1, *.psm1, *.psd1 | Where-Object { [IO.Path]::GetRelativePath($Repository, $_) -notmatch '^artifacts|\b(bin|obj)\b' }
$faults = foreach ($script in $scripts) {
    $errors = $null
    $tree = [Parser]::ParseFile($script, [ref]$null, [ref]$errors)
    $errors | ForEach-Object { "${script}:$($_.Extent.StartLineNumber): $($_.Message)" }
    if ($script.Name -like '*.Tests.ps1') { continue }
    $tree.FindAll({ $args[0] -is [ParameterAst] -and -not $args[0].Attributes.Where({ $_ -is [TypeConstraintAst] }) }, $true) |
        ForEach-Object { "${script}:$($_.Extent.StartLineNumber): the parameter $($_.Name) has no type." }
}
if ($faults) { throw ($faults -join "`n") }
Write-Host "The C# is clean, and $($scripts.Count) scripts parse."
