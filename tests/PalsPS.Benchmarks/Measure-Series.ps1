# The part of Invoke-Benchmark.ps1 that times series: against an earlier release, on two cores, and after an edit.
$release = 'aeeb3a0'
$earlier = Join-Path ([IO.Path]::GetTempPath()) "palsps-$release"
if (-not (Test-Path "$earlier/module/bin")) {
    Invoke-Checked git '-C', $Repository, 'archive', "--output=$earlier.zip", $release
    Expand-Archive "$earlier.zip" $earlier -Force
    $null = Invoke-Pwsh -File "$earlier/build.ps1" Build
}

$sets = Join-Path $Artifacts 'benchmarks/sets'
if (-not (Test-Path "$sets/report")) {
    $campaigns = Join-Path $Artifacts 'benchmarks/campaigns'
    $null = Invoke-Checked $python "$shared/baseline/virtual_campaign.py", $campaigns, '--count', 6, '--seed', 39
    Invoke-Checked dotnet $program, 'sets', "$shared/spectra", $campaigns, $sets
}

# The two releases take turns, each in a fresh PowerShell. The fastest run of each folder counts.
function Compare-Release([string] $What, [string] $Folder, [string] $Target) {
    "$What, against release $release"
    $modules = @{ Own = $Manifest; Baseline = "$earlier/module/PalsPS.psd1" }
    $runs = foreach ($side in ('Own', 'Baseline') * 2) {
        Invoke-Pwsh -File "$PSScriptRoot/Get-SeriesTimes.ps1" $modules[$side] $Folder |
            ConvertFrom-Json |
            Select-Object Name, @{ Name = $side; Expression = 'Seconds' }
    }
    $pairs = foreach ($series in $runs | Group-Object Name) {
        [pscustomobject]@{
            Name     = $series.Name
            Own      = ($series.Group.Own | Measure-Object -Minimum).Minimum
            Baseline = ($series.Group.Baseline | Measure-Object -Minimum).Minimum
        }
    }
    $pairs | ForEach-Object { Format-Ratio $_.Name $_.Own $_.Baseline '>= 1' -Unit s -Faster }
    Format-MeanRatio "$($pairs.Count) series" $pairs $Target
}

Compare-Release 'The measured series' "$shared/spectra/series" '>= 1'
Compare-Release 'The sets that were not tuned to' "$sets/report" '>= 2'
if ([Runtime.Intrinsics.X86.Avx512F]::IsSupported) {
    $env:DOTNET_EnableAVX512 = 0
    Compare-Release 'The same without AVX-512' "$sets/report" '>= 2'
    $env:DOTNET_EnableAVX512 = $null
}

$cores = Invoke-Pwsh -File "$PSScriptRoot/Get-CoreTimes.ps1" $Manifest "$shared/spectra/series/repeats" 0.006165 |
    ConvertFrom-Json
Format-Ratio 'A series on two cores, against one' $cores.Two $cores.One '>= 1.7' -Faster
Format-Ratio 'A series on each core, against one by one' $cores.Both (2 * $cores.One) -Faster

'A campaign refitted after one edit on the page, against its first analysis'
$first, $refits = Measure-Own refits
$refits | ForEach-Object { Format-Ratio $_.Name $_.Seconds $first.Seconds '<= 0.2' }
