#Requires -Version 7.6
<#
.SYNOPSIS
Builds, tests, demonstrates, benchmarks or packages PalsPS. Each task sets up what it needs.
.EXAMPLE
dotnet tool exec powershell -y -- ./build.ps1 Demo
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Test', 'Demo', 'Benchmark', 'Package', 'Lint')]
    [string] $Task = 'Build',

    # Benchmark only: the parts to run.
    [ValidateSet('Fits', 'Scaling', 'Pipeline')]
    [string[]] $Part = @('Fits', 'Scaling', 'Pipeline')
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/build/Common.ps1"

if ($Task -ne 'Lint') { & "$PSScriptRoot/build/Build-Module.ps1" }
switch ($Task) {
    'Test' { & "$PSScriptRoot/build/Invoke-Tests.ps1"; exit $LASTEXITCODE }
    'Demo' { Invoke-Pwsh -File "$PSScriptRoot/build/Show-Demo.ps1" }
    'Benchmark' { & "$PSScriptRoot/tests/PalsPS.Benchmarks/Invoke-Benchmark.ps1" -Part $Part }
    'Package' { & "$PSScriptRoot/build/New-Package.ps1" }
    'Lint' { & "$PSScriptRoot/build/Invoke-Lint.ps1" }
}
