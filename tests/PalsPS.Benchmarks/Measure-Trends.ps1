# The part of Invoke-Benchmark.ps1 that fits laws along a long series.
$seconds = Invoke-Pwsh -Command "Import-Module '$Manifest'; & '$PSScriptRoot/Get-TrendTimes.ps1'" | ConvertFrom-Json
'A trend through a series of 1,000 spectra, against fitting that series with its model given'
foreach ($law in 'Line', 'Kink', 'Arrhenius', 'Vacancy', 'Depth') {
    Format-Ratio $law $seconds.$law $seconds.Fit '< 1' -Unit s
}
Format-Ratio 'Memory allocated for 1,000 points, against 100' $seconds.Bytes1000 $seconds.Bytes100 '<= 10' -Unit MB
