# The part of Invoke-Benchmark.ps1 that times each derived result and each export, against the fits behind it.
$counts = [ordered]@{ measured = 1, 24; simulated = 1, 24, 1000 }
foreach ($kind in $counts.Keys) {
    foreach ($count in $counts[$kind]) {
        "Each cmdlet against the unaided fits of $count $kind spectra"
        $script = "Import-Module '$Manifest'; & '$PSScriptRoot/Get-CmdletTimes.ps1' '$shared' $kind $count"
        $seconds = Invoke-Pwsh -Command $script | ConvertFrom-Json -AsHashtable
        foreach ($name in $seconds.Keys -ne 'Invoke-PalsFit') {
            Format-Ratio $name $seconds[$name] $seconds['Invoke-PalsFit'] '<= 1'
        }
    }
}
