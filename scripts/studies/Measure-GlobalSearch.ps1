<#
.SYNOPSIS
Does method = auto, with no start values, fit random spectra as well as a local fit started from the truth?
.DESCRIPTION
Each spectrum has 1 to 4 components from 0.1 to 100 ns, at least a factor of 1.8 apart, with 2% or more each; 1e5 to 1e7
counts; a FWHM of 0.15 to 0.4 ns; and a background of 0.1 to 1000.
Gives one object for each, whose Excess is auto's statistic less the other's.
#>
param([int] $Count = 500, [int] $Seed = 1)
. "$PSScriptRoot/RandomModel.ps1"

# Random samples need not be plausible ones. Each fit still carries its own warnings.
$WarningPreference = 'SilentlyContinue'
$random = [Random]::new($Seed)
foreach ($i in 1..$Count) {
    $drawn = @{ Components = $random.Next(1, 5); Background = Get-LogUniform $random 0.1 1000 }
    $truth = New-RandomModel $random @drawn -Shortest 0.1 -Longest 100 -Ratio 1.8 -LeastIntensity 0.02
    $spectrum = New-RandomSpectrum $random $truth -Counts (Get-LogUniform $random 1e5 1e7)
    $window = 1, $spectrum.Channels
    $local = $spectrum |
        Invoke-PalsFit -Model $truth -Method trf -Window $window -Set @{ 'spectrum.zero_channel' = $ZeroChannel }
    $auto = $spectrum |
        Invoke-PalsFit -Components $truth.Components -Window $window -Set @{ 'resolution.gaussians' = 1 }
    [pscustomobject]@{
        Excess = $auto.Statistic - $local.Statistic
        AsGood = $auto.Statistic -le $local.Statistic + 0.1
        Auto = $auto
        Local = $local
    }
}
