# Checks the format of all C#, runs the analyzers on it, parses every PowerShell script, and measures line lengths.
using namespace System.Management.Automation.Language
. "$PSScriptRoot/Common.ps1"

Push-Location $Repository
try {
    Invoke-Checked dotnet @('tool', 'restore', '--verbosity', 'quiet')
    Invoke-Checked dotnet @('csharpier', 'check', '.')
}
finally { Pop-Location }
Invoke-Checked dotnet @('build', "$Repository/PalsPS.slnx", '-c', 'Release', '-v', 'quiet', '--nologo')

$sources = Get-ChildItem $Repository -Recurse -Include *.cs, *.ps1, *.psm1, *.psd1, *.ps1xml |
    Where-Object { [IO.Path]::GetRelativePath($Repository, $_) -notmatch '^(artifacts|module.scripts)|\b(bin|obj)\b' }
$scripts = $sources | Where-Object Extension -In .ps1, .psm1, .psd1
$faults = foreach ($script in $scripts) {
    $errors = $null
    $tree = [Parser]::ParseFile($script, [ref]$null, [ref]$errors)
    $errors | ForEach-Object { "${script}:$($_.Extent.StartLineNumber): $($_.Message)" }
    if ($script.Name -like '*.Tests.ps1') { continue }
    $tree.FindAll({ $args[0] -is [ParameterAst] }, $true) |
        Where-Object { -not $_.Attributes.Where({ $_ -is [TypeConstraintAst] }) } |
        ForEach-Object { "${script}:$($_.Extent.StartLineNumber): the parameter $($_.Name) has no type." }
}

# CSharpier wraps neither comments nor strings.
$long = $sources | Select-String '^.{121}' | ForEach-Object { "$($_.Path):$($_.LineNumber): longer than 120 columns." }
if ($faults -or $long) { throw (@($faults) + @($long) -join "`n") }
Write-Host "The C# is clean, and $($scripts.Count) scripts parse."
