# Random models and spectra for the studies.
. "$PSScriptRoot/../Import-PalsPS.ps1"
$ZeroChannel = 200

function Get-LogUniform([Random] $Random, [double] $Least, [double] $Most) {
    $Least * [math]::Pow($Most / $Least, $Random.NextDouble())
}

function New-RandomModel {
    param(
        [Random] $Random, [int] $Components, [double] $Shortest, [double] $Longest,
        [double] $Ratio, [double] $LeastIntensity, [double] $Background
    )
    # Sorted draws from a shortened range, then spread by the least ratio, are uniform in ln tau among all that keep
    # that ratio.
    $top = $Longest / [math]::Pow($Ratio, $Components - 1)
    $draws = @(1..$Components | ForEach-Object { Get-LogUniform $Random $Shortest $top } | Sort-Object)
    $tau = 0..($Components - 1) | ForEach-Object { $draws[$_] * [math]::Pow($Ratio, $_) }
    $weights = 1..$Components | ForEach-Object { - [math]::Log(1 - $Random.NextDouble()) }
    $sum = ($weights | Measure-Object -Sum).Sum
    $intensity = $weights | ForEach-Object { $LeastIntensity + (1 - $Components * $LeastIntensity) * $_ / $sum }
    $fwhm = 0.15 + 0.25 * $Random.NextDouble()
    $shift = 0.2 * $Random.NextDouble() - 0.1
    New-PalsModel -Tau $tau -Intensity $intensity -Fwhm $fwhm -Shift $shift -Background $Background
}

# 8192 channels that span five of the longest lifetime, and at least 50 ns.
# Only the counts and the width are passed on, so no header helps the fit.
function New-RandomSpectrum([Random] $Random, [psobject] $Model, [double] $Counts) {
    $longest = ($Model.Parameters | Where-Object Name -Like 'Tau*' | Measure-Object Value -Maximum).Maximum
    $width = [math]::Max(50.0, 5 * $longest) / 8192
    $set = @{ 'simulation.channels' = 8192; 'simulation.counts' = $Counts; 'spectrum.zero_channel' = $ZeroChannel }
    $simulated = New-PalsSpectrum -Model $Model -ChannelWidth $width -Seed $Random.Next() -Set $set
    New-PalsSpectrum -Counts $simulated.Counts -ChannelWidth $width
}
