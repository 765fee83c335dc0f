<#
.SYNOPSIS
Two lifetimes that the data can barely separate: does the fit say so, and does the profile interval hold the truth?
.DESCRIPTION
0.37, 0.442 and 2.6 ns at 20, 79.85 and 0.15%, with 1e7 counts in 3 ps channels, a known FWHM of 0.22 ns and a
background of 0.5.
#>
param([int] $Count = 100, [int] $Seed = 1)
. "$PSScriptRoot/../Import-PalsPS.ps1"

$truth = New-PalsModel -Tau 0.37, 0.442, 2.6 -Intensity 0.2, 0.7985, 0.0015 -Fwhm 0.22 -Background 0.5
$set = @{ 'spectrum.zero_channel' = 1000; 'simulation.channels' = 10000; 'simulation.counts' = 1e7 }
New-PalsSpectrum -Model $truth -ChannelWidth 0.003 -Set $set -Seed $Seed -Repeat $Count |
    Invoke-PalsFit -Model (New-PalsModel -Components 3 -Fwhm 0.22 -Fix Fwhm1) -Window 900, 10000 | ForEach-Object {
        $interval = $_ |
            Measure-PalsUncertainty -Method Profile -Level 0.95 -Parameter Intensity1 -WarningAction SilentlyContinue
        [pscustomobject]@{
            Warned       = [bool]$_.Warnings.Where({ $_.Code -eq 'Unresolved' -and $_.Message -like 'Tau1*Tau2*' })
            ProfileHolds = $interval.Lower -le 0.2 -and 0.2 -le $interval.Upper
            PlainHolds   = [math]::Abs($_.Intensity1 - 0.2) -le 1.96 * $_.Intensity1Error
            Interval     = $interval
            Fit          = $_
        }
    }
