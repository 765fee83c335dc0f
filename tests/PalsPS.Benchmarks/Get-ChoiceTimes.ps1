# Times the unaided choice for each reference case's counts, through the cmdlet. Prints the least seconds as JSON.
param([string] $Shared)
$entries = Get-Content "$Shared/cases/cases.json" -Raw | ConvertFrom-Json -AsHashtable
$spectra = foreach ($case in $entries.Keys) {
    $read = (Invoke-PalsFit "$Shared/$($entries[$case].spectrum)" -Config "$Shared/$($entries[$case].config)").Spectrum
    New-PalsSpectrum -Counts $read.Counts -ChannelWidth $read.ChannelWidth -Name $case
}

# The runtime optimises code in the background, in steps, and takes seconds to reach all that a choice uses.
$least = @{}
foreach ($spectrum in @($spectra) * 20) {
    $seconds = (Measure-Command { $spectrum | Invoke-PalsFit -ThrottleLimit 1 3>$null 6>$null }).TotalSeconds
    $least[$spectrum.Name] = [math]::Min($seconds, $least[$spectrum.Name] ?? $seconds)
}
$least | ConvertTo-Json
