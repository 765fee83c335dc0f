# Plants faults with Stryker in one part of the core after another, and counts those that the xunit tests catch.
param([string[]] $Part = ('Analysis', 'Configuration', 'Checks'))
. "$PSScriptRoot/Common.ps1"

$leastScore = 80
$files = @{
    Analysis      = '**/Analysis/**/*.cs'
    Configuration = '**/Configuration/*.cs'
    Checks        = '**/Results/*Checks.cs', '**/Results/ResidualPools.cs', '**/Results/HeldTimes.cs',
        '**/Results/ReportedParameter.cs'
}

Push-Location "$Repository/tests/PalsPS.Tests"
try {
    Invoke-Checked dotnet @('tool', 'restore', '--verbosity', 'quiet')
    foreach ($name in $Part) {
        $options = '--output', "$Artifacts/mutation/$name", '--break-at', $leastScore
        $targets = $files[$name] | ForEach-Object { "--mutate=$_" }
        Invoke-Checked dotnet (@('stryker') + $options + $targets)
    }
}
finally { Pop-Location }
