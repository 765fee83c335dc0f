# The part of Invoke-Benchmark.ps1 that counts lists of events into channels, each in a fresh PowerShell.
$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "palsps-$(New-Guid)")
try {
    $small, $large = foreach ($millions in 10, 100) {
        Invoke-Checked $python "$PSScriptRoot/events.py", write, "$folder/$millions.txt", $millions
        Invoke-Pwsh -WorkingDirectory $folder -Command "Import-Module '$Manifest'
            `$time = Measure-Command {
                `$spectrum = Import-PalsSpectrum $millions.txt -Format events -ChannelWidth 0.01
            }
            `$peak = (Get-Process -Id `$PID).PeakWorkingSet64
            @{ Seconds = `$time.TotalSeconds; Peak = `$peak; Counts = @(`$spectrum.Counts) } | ConvertTo-Json" |
            ConvertFrom-Json
    }
    $numpy = Invoke-Checked $python "$PSScriptRoot/events.py", count, "$folder/10.txt", 0.01 | ConvertFrom-Json

    # The long list is the short one ten times over.
    if ("$($small.Counts)" -ne "$($numpy.counts)" -or "$($large.Counts)" -ne "$($numpy.counts.ForEach({ 10 * $_ }))") {
        throw 'The counts differ from those of NumPy.'
    }
    'Lists of events, whose counts equal those of NumPy'
    Format-Ratio '1e7 events, against loadtxt and histogram' $small.Seconds $numpy.seconds '>= 1' -Unit s -Faster
    Format-Ratio 'A tenth of 1e8 events, against the same' ($large.Seconds / 10) $numpy.seconds '>= 1' -Unit s -Faster
    Format-Ratio 'Peak memory of 1e8 events, against 1e7' $large.Peak $small.Peak 'about 1' -Unit MB
}
finally { Remove-Item $folder -Recurse -Force }
