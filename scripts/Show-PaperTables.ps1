<#
.SYNOPSIS
Reproduces the two tables of the fitPALSpectra paper: simulates each benchmark, and fits it by dual annealing and TRF
under chi2.
.DESCRIPTION
The paper's noise is not published, so values agree only within their errors. The errors themselves should match.
.EXAMPLE
./Show-PaperTables.ps1 | Format-Table
#>
param([int] $Seed = 1)
. "$PSScriptRoot/Import-PalsPS.ps1"

# Value and error as the paper prints them, for its generic and its tungsten-like benchmark.
$paper = [ordered]@{
    SourceIntensity1 = (0.9515, 0.0020), (0.9510, 0.0014)
    SourceIntensity2 = (0.0485, 0.0020), (0.0490, 0.0014)
    Intensity1       = (0.6071, 0.0092), (0.7041, 0.0128)
    Intensity2       = (0.3929, 0.0092), (0.2959, 0.0128)
    Tau1             = (0.1523, 0.0033), (0.1117, 0.0033)
    Tau2             = (0.5058, 0.0086), (0.3521, 0.0097)
    Shift1           = (-0.0103, 0.0007), (-0.0104, 0.0010)
    Fwhm1            = (0.2694, 0.0013), (0.2693, 0.0014)
    Background       = (99.37, 0.57), (99.38, 0.51)
}

foreach ($table in 0, 1) {
    $benchmark = ('generic', 'tungsten')[$table]
    $spectrum = New-PalsSpectrum -Config "$Configs/paper-$benchmark.ini" -Seed ($Seed + $table)
    $fit = $spectrum |
        Invoke-PalsFit -Config "$Configs/paper-$benchmark.ini" -Method dual-annealing -Set @{
            'sample.tau' = 'auto, auto'
            'sample.intensity' = 'auto, auto'
        }
    foreach ($name in $paper.Keys) {
        # As text, because PowerShell's tables round numbers to two decimals.
        $cells = @($spectrum.Truth[$name], $fit.$name, $fit."${name}Error") + $paper[$name][$table] |
            ForEach-Object { $_.ToString('F4', [cultureinfo]::InvariantCulture) }
        [pscustomobject]@{
            Benchmark = $benchmark
            Parameter = $name
            Truth = $cells[0]
            Value = $cells[1]
            Error = $cells[2]
            Paper = $cells[3]
            PaperError = $cells[4]
        }
    }
}
