# Checks the format of all C# and runs the analyzers on it, lints and type-checks the pages' scripts, parses every
# PowerShell script, and measures line lengths.
using namespace System.Management.Automation.Language
. "$PSScriptRoot/Common.ps1"

Push-Location $Repository
try {
    Invoke-Checked dotnet @('tool', 'restore', '--verbosity', 'quiet')
    Invoke-Checked dotnet @('csharpier', 'check', '.')
}
finally { Pop-Location }
Invoke-Checked dotnet @('build', "$Repository/PalsPS.slnx", '-c', 'Release', '-v', 'quiet', '--nologo')

if (-not (Get-Command npm -ErrorAction Ignore)) { throw "The pages' scripts need Node.js 18 with npm to be linted." }
$tools = "$PSScriptRoot/pages"
Invoke-Checked npm @('ci', '--prefix', $tools, '--silent', '--no-audit', '--no-fund', '--ignore-scripts')
Invoke-Checked node @("$tools/node_modules/typescript/bin/tsc", '--project', $tools)
Push-Location $Repository
try {
    $eslint = "$tools/node_modules/eslint/bin/eslint.js", '--config', "$tools/eslint.config.js"
    Invoke-Checked node ($eslint + 'src/PalsPS.Reporting/Pages/Web', 'src/PalsPS.Reporting/Live/Web')
}
finally { Pop-Location }

$sources = Get-ChildItem $Repository -Recurse -Include *.cs, *.ps1, *.psm1, *.psd1, *.ps1xml |
    Where-Object { [IO.Path]::GetRelativePath($Repository, $_) -notmatch '^(artifacts|module.scripts)|\b(bin|obj)\b' } |
    Where-Object FullName -NotMatch node_modules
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
Write-Host "The C# and the pages' scripts are clean, and $($scripts.Count) scripts parse."
