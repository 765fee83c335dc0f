<#
.SYNOPSIS
Do the errors of a fit with a tie mean what they say?
.DESCRIPTION
Fits repeats of a polymer that obeys Intensity1 = Intensity3 / 3, with that tie. Coverage is the percentage of repeats
within one error of the truth (ideally 68), and WorstMiss the most by which any fit breaks the tie.
#>
param([int] $Count = 1000, [int] $Seed = 1)
. "$PSScriptRoot/../Import-PalsPS.ps1"

$truth = New-PalsModel -Tau 0.125, 0.4, 2 -Intensity 0.1, 0.6, 0.3 -Fwhm 0.25 -Background 20
$tied = New-PalsModel -Tau 0.125, 0.4, 2 -Gaussians 1 -Tie 'Intensity1 = Intensity3 / 3'
$spectra = New-PalsSpectrum -Model $truth -ChannelWidth 0.025 -Seed $Seed -Repeat $Count
$fits = $spectra | Invoke-PalsFit -Model $tied
$misses = $fits | ForEach-Object { [math]::Abs($_.Intensity1 - $_.Intensity3 / 3) }
foreach ($parameter in 'Tau1', 'Tau2', 'Tau3', 'Intensity1', 'Intensity2', 'Intensity3') {
    $value = $spectra[0].Truth[$parameter]
    $inside = $fits.Where({ [math]::Abs($_.$parameter - $value) -le $_."${parameter}Error" }).Count
    [pscustomobject]@{
        Parameter = $parameter
        Coverage  = 100 * $inside / $Count
        WorstMiss = ($misses | Measure-Object -Maximum).Maximum
    }
}
