# The part of Invoke-Benchmark.ps1 that streams files into run folders, in a fresh PowerShell and counting its start.
$files = 2000
$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "palsps-$(New-Guid)")
try {
    (Get-Content "$shared/cases/generic.ini") + '[output]', 'directory = runs' | Set-Content "$folder/pals.ini"
    Invoke-Pwsh -WorkingDirectory $folder -Command "Import-Module '$Manifest'
        New-PalsSpectrum -Config '$Repository/configs/paper-generic.ini' -Seed 1 -Repeat $files -Name g |
            Export-PalsSpectrum ."

    $clock = [Diagnostics.Stopwatch]::StartNew()
    $peak = Invoke-Pwsh -WorkingDirectory $folder -Command "Import-Module '$Manifest'
        Get-ChildItem *.dat | Invoke-PalsFit -Config pals.ini 3>`$null | Out-Null
        (Get-Process -Id `$PID).PeakWorkingSet64"
    $seconds = $clock.Elapsed.TotalSeconds / $files

    $runs = @(Get-ChildItem "$folder/runs" -Directory)
    if ($runs.Count -ne $files) { throw "$files files gave $($runs.Count) run folders." }
    $sizes = $runs | ForEach-Object { (Get-ChildItem $_ | Measure-Object Length -Sum).Sum } | Measure-Object -Maximum
    $matplotlib = Invoke-Checked $python "$PSScriptRoot/draw_folder.py", $runs[0]

    "Run folders for $files files"
    Format-Ratio 'One folder, against Matplotlib' $seconds $matplotlib '>= 6' -Faster
    Format-Ratio 'The largest folder' $sizes.Maximum 1e6 '<= 1' -Unit MB
    Format-Ratio 'Peak memory' $peak 500e6 '<= 1' -Unit MB
}
finally { Remove-Item $folder -Recurse -Force }
