<#
.SYNOPSIS
Are the values unbiased, and do the errors mean what they say?
.DESCRIPTION
Fits repeats of the paper's generic benchmark, as it is and with 2e5 counts over a background of 2. For each parameter,
Offset is the mean distance from the truth in errors, and Coverage the percentage of repeats within one error (ideally
68).
#>
param([int] $Count = 1000, [int] $Seed = 1, [string[]] $Objective = ('poisson', 'chi2'))
. "$PSScriptRoot/../Import-PalsPS.ps1"

$config = "$Configs/paper-generic.ini"
$cases = [ordered]@{ generic = @{}; sparse = @{ 'simulation.counts' = 2e5; 'background.level' = 2 } }
foreach ($case in $cases.Keys) {
    $spectra = New-PalsSpectrum -Config $config -Set $cases[$case] -Seed $Seed -Repeat $Count
    $start = $cases[$case].Clone()
    $start.Remove('simulation.counts')
    foreach ($name in $Objective) {
        $fits = $spectra | Invoke-PalsFit -Config $config -Set $start -Objective $name
        foreach ($parameter in 'Tau1', 'Tau2', 'Intensity1', 'SourceIntensity1', 'Fwhm1', 'Shift1', 'Background') {
            $truth = $spectra[0].Truth[$parameter]
            $inside = $fits.Where({ [math]::Abs($_.$parameter - $truth) -le $_."${parameter}Error" }).Count
            $mean = ($fits.$parameter | Measure-Object -Average).Average
            $offset = ($mean - $truth) / ($fits."${parameter}Error" | Measure-Object -Average).Average
            [pscustomobject]@{
                Case = $case
                Objective = $name
                Parameter = $parameter
                Offset = [math]::Round($offset, 2)
                Coverage = 100 * $inside / $Count
            }
        }
    }
}
