# The part of Invoke-Benchmark.ps1 that times the measured series, against an earlier release, on two cores
# and after an edit.
$release = 'aeeb3a0'
$earlier = Join-Path ([IO.Path]::GetTempPath()) "palsps-$release"
if (-not (Test-Path "$earlier/module/bin")) {
    Invoke-Checked git '-C', $Repository, 'archive', "--output=$earlier.zip", $release
    Expand-Archive "$earlier.zip" $earlier -Force
    $null = Invoke-Pwsh -File "$earlier/build.ps1" Build
}

# The seconds from the files to the fits: for the first run in a fresh PowerShell, and the least of the later ones.
function Measure-Folder([string] $Module, [string] $Command) {
    $seconds = Invoke-Pwsh -WorkingDirectory "$shared/spectra/series" -Command "Import-Module '$Module'
        1..12 | ForEach-Object { (Measure-Command { $Command 3>`$null 6>`$null }).TotalMilliseconds -as [int] }" |
        ForEach-Object { [int]$_ / 1000 }
    [pscustomobject]@{ First = $seconds[0]; Later = ($seconds | Measure-Object -Minimum).Minimum }
}

$widths = @{ repeats = '-ChannelWidth 0.006165'; indium = '-ChannelWidth 0.00675' }
$runs = foreach ($name in 'repeats', 'silicon', 'indium', 'zirconia', 'semiconductors', 'kapton') {
    $command = "Get-ChildItem $name | Invoke-PalsFit -Series $($widths[$name])"
    foreach ($repeat in 1..2) {
        $old = Measure-Folder "$earlier/module/PalsPS.psd1" $command
        [pscustomobject]@{ Name = $name; Old = $old; New = Measure-Folder $Manifest $command }
    }
}

foreach ($when in 'Later', 'First') {
    "The measured series against release $release, " + ($when -eq 'First' ? 'in a fresh PowerShell' : 'once warm')
    $pairs = $runs | Group-Object Name | ForEach-Object {
        $own, $old = $_.Group.New.$when, $_.Group.Old.$when | ForEach-Object { ($_ | Measure-Object -Minimum).Minimum }
        [pscustomobject]@{ Name = $_.Name; Own = $own; Baseline = $old }
    }
    $pairs | ForEach-Object { Format-Ratio $_.Name $_.Own $_.Baseline '>= 1' -Unit s -Faster }
    Format-MeanRatio 'Six series' $pairs '>= 1'
}

$cores = Invoke-Pwsh -File "$PSScriptRoot/Get-CoreTimes.ps1" $Manifest "$shared/spectra/series/repeats" 0.006165 |
    ConvertFrom-Json
Format-Ratio 'A series on two cores, against one' $cores.Two $cores.One '>= 1.7' -Faster
Format-Ratio 'A series on each core, against one by one' $cores.Both (2 * $cores.One) -Faster

'A series refitted after one edit on the page, against its first analysis'
$refits = Measure-Own '*.Refits.*'
$first = $refits.Where({ $_.Name -like '* first' })[0]
$refits.Where({ $_ -ne $first }) | ForEach-Object { Format-Ratio $_.Name $_.Seconds $first.Seconds '<= 0.2' }
