#Requires -Version 7.6
<#
.SYNOPSIS
Builds, tests, demonstrates, benchmarks or packages PalsPS. Each task sets up what it needs.
.EXAMPLE
dotnet tool exec powershell -y -- ./build.ps1 Demo
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Test', 'Demo', 'Benchmark', 'Package', 'Lint', 'Mutate', 'Study', 'Platforms')]
    [string] $Task = 'Build',

    # The parts of Benchmark, Mutate or Platforms to run; all by default.
    [ValidateSet('Fits', 'Scaling', 'Choice', 'Pipeline', 'Folders', 'Events', 'Trends', 'Page', 'Windows', 'Arm',
        'Plumbing', 'Cmdlets',
        'Analysis', 'Pores', 'Distributions', 'Intervals', 'Configuration', 'Checks',
        'Series', 'Experiments', 'Readers', 'Tables', 'Logs', 'Charts')]
    [string[]] $Part
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/build/Common.ps1"

$parts = @{
    Benchmark = 'Fits', 'Scaling', 'Choice', 'Series', 'Pipeline', 'Folders', 'Events', 'Trends', 'Page',
        'Plumbing', 'Cmdlets'
    Mutate    = 'Analysis', 'Pores', 'Distributions', 'Intervals', 'Configuration', 'Checks',
        'Choice', 'Experiments', 'Readers', 'Tables', 'Logs', 'Charts'
    Platforms = 'Windows', 'Arm'
}[$Task]
if ($Part.Where({ $_ -notin $parts })) { throw "-Part $Part does not belong to the task $Task." }
if (-not $Part -and $parts) { $Part = $parts }

if ($Task -ne 'Lint') { & "$PSScriptRoot/build/Build-Module.ps1" }
switch ($Task) {
    'Test' { & "$PSScriptRoot/build/Invoke-Tests.ps1"; exit $LASTEXITCODE }
    'Demo' { Invoke-Pwsh -File "$PSScriptRoot/build/Show-Demo.ps1" }
    'Benchmark' { & "$PSScriptRoot/tests/PalsPS.Benchmarks/Invoke-Benchmark.ps1" -Part $Part }
    'Mutate' { & "$PSScriptRoot/build/Invoke-Mutation.ps1" -Part $Part }
    'Study' { & "$PSScriptRoot/build/Invoke-Study.ps1" }
    'Platforms' { & "$PSScriptRoot/build/Test-Platforms.ps1" -Part $Part }
    'Package' { & "$PSScriptRoot/build/New-Package.ps1" }
    'Lint' { & "$PSScriptRoot/build/Invoke-Lint.ps1" }
}
