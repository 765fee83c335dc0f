# Times PalsPS and the SciPy baseline in one run, and prints the ratios. docs/speed.md says how to read them.
param([string[]] $Part)
. "$PSScriptRoot/../../build/Common.ps1"

$shared = [IO.Path]::GetFullPath("$Repository/../shared")
if (-not (Test-Path "$shared/baseline/scipy_baseline.py")) {
    throw "The benchmarks need the reference data and the baseline in $shared."
}

# Debian's python3-scipy belongs to the system's Python, which need not be the first on the path.
$python = '/usr/bin/python3', 'python3', 'python' | Where-Object {
    (Get-Command $_ -ErrorAction Ignore) -and $(& $_ -c 'import scipy, matplotlib' 2>$null; $?)
} | Select-Object -First 1
if (-not $python) {
    throw 'The baselines need SciPy and Matplotlib. On Debian: apt-get install python3-scipy python3-matplotlib'
}
$env:OMP_NUM_THREADS = $env:OPENBLAS_NUM_THREADS = 1
Invoke-Checked dotnet @('build', $PSScriptRoot, '-c', 'Release', '-v', 'quiet', '--nologo')
$program = "$PSScriptRoot/bin/Release/net10.0/PalsPS.Benchmarks.dll"

function Measure-Baseline([string] $Case, [string] $Objective, [string] $Recipe = 'local', [int] $Repeat = 5) {
    $options = '--objective', $Objective, '--recipe', $Recipe, '--repeat', $Repeat
    (Invoke-Checked $python (@("$shared/baseline/scipy_baseline.py", $Case) + $options) | ConvertFrom-Json).seconds
}

function Measure-Own([string[]] $Filter) {
    Invoke-Checked dotnet (@($program) + $Filter) | ConvertFrom-Json
}

# A shared machine's speed drifts, so two things are timed back to back, several times, and the median pair counts.
function Measure-Pair([string] $Filter, [int] $Repeat = 5) {
    $pairs = @(1..$Repeat | ForEach-Object { , @(Measure-Own $Filter) })
    @($pairs | Sort-Object { $_[1].Seconds / $_[0].Seconds })[($Repeat - 1) / 2]
}

function Format-Ratio {
    param(
        [string] $What, [double] $Measured, [double] $Against, [string] $Target, [string] $Unit = 'ms', [switch] $Faster
    )
    $scale = @{ ms = 1e3; s = 1; MB = 1e-6 }[$Unit]
    $layout = '{0,-46}{1,10:F3} {3,-2} against{2,12:F3} {3,-2}  ratio{4,8:F2}  {5}'
    [string]::Format([cultureinfo]::InvariantCulture, $layout,
        $What, $Measured * $scale, $Against * $scale, $Unit, ($Faster ? $Against / $Measured : $Measured / $Against),
        ($Target ? "target $Target" : ''))
}

function Format-MeanRatio([string] $What, [object[]] $Pairs, [string] $Target) {
    $own, $baseline = 'Own', 'Baseline' | ForEach-Object {
        [math]::Exp(($Pairs.$_ | ForEach-Object { [math]::Log($_) } | Measure-Object -Average).Average)
    }
    Format-Ratio "$What, geometric mean" $own $baseline $Target -Faster
}

$cases = (Get-Content "$shared/cases/cases.json" -Raw | ConvertFrom-Json -AsHashtable).Keys
if ('Fits' -in $Part) {
    'Warm fits on one core, against the baseline'
    $fits = foreach ($case in $cases) {
        foreach ($own in Measure-Own "*.Trf(*`"$case`"*") {
            $objective = $own.Name -like '*chi2*' ? 'chi2' : 'poisson'
            [pscustomobject]@{
                Case = $case
                Objective = $objective
                Own = $own.Seconds
                Baseline = Measure-Baseline $case $objective
            }
        }
    }
    foreach ($group in $fits | Group-Object Objective) {
        $group.Group |
            ForEach-Object { Format-Ratio "trf $($_.Objective) $($_.Case)" $_.Own $_.Baseline '>= 80' -Faster }
        Format-MeanRatio "trf $($group.Name)" $group.Group '>= 200'
    }
    foreach ($own in Measure-Own '*.Search.*') {
        $annealing = Measure-Baseline generic (-split $own.Name)[1] annealing 1
        Format-Ratio "$($own.Name) generic, against annealing" $own.Seconds $annealing '>= 200' -Faster
    }

    $plain, $tailed = Measure-Pair '*.Tails.*'
    Format-Ratio 'A fit with tails, against one without' $tailed.Seconds $plain.Seconds '<= 2'

    $parts = Measure-Own '*.Parts.*'
    'The parts of one generic file, against the bare arithmetic of one evaluation'
    $parts[0..3] | ForEach-Object { Format-Ratio $_.Name $_.Seconds $parts[4].Seconds }
}

if ('Scaling' -in $Part) {
    'Ten times the size, against the size'
    foreach ($task in 'Joint', 'Series', 'Campaign', 'Window', 'Read') {
        $small, $large = Measure-Pair "*.Scaling.$task*" ($task -in 'Series', 'Campaign' ? 1 : 5)
        Format-Ratio "$task, time" $large.Seconds $small.Seconds @{
            Joint = '<= 15'
            Series = '<= 11'
            Campaign = '<= 12'
            Window = '<= 12'
            Read = 'about 10'
        }[$task]
        Format-Ratio "$task, memory allocated" $large.Bytes $small.Bytes -Unit MB
    }
}

if ('Choice' -in $Part) {
    'The unaided choice of a model on one thread without AVX-512, against one local fit of the baseline'
    $env:DOTNET_EnableAVX512 = 0
    $own = Invoke-Pwsh -Command "Import-Module '$Manifest'; & '$PSScriptRoot/Get-ChoiceTimes.ps1' '$shared'" |
        ConvertFrom-Json
    $env:DOTNET_EnableAVX512 = $null
    $choices = foreach ($case in $cases) {
        $fastest = (1..3 | ForEach-Object { Measure-Baseline $case poisson } | Measure-Object -Minimum).Minimum
        [pscustomobject]@{ Case = $case; Own = $own.$case; Baseline = $fastest }
    }
    $choices | ForEach-Object { Format-Ratio "choice $($_.Case)" $_.Own $_.Baseline '>= 2' -Faster }
    Format-MeanRatio choice $choices '>= 4'

    $few, $many = Measure-Own '*.Channels.*'
    Format-Ratio '16,384 channels, against 2,048' $many.Seconds $few.Seconds '<= 2'
    $alone, $series = Measure-Own '*.Repeats.EachAlone*', '*.Repeats.SeriesOnOne*'
    Format-Ratio 'A series, against each spectrum alone' $series.Seconds $alone.Seconds '<= 1'
}

if ('Plumbing' -in $Part) {
    'What we wrote by hand, against a library'
    $own, $library = Measure-Pair '*.Png.*'
    Format-Ratio 'Writing a PNG' $own.Seconds $library.Seconds -Faster
}

if ('Series' -in $Part) { . "$PSScriptRoot/Measure-Series.ps1" }
if ('Pipeline' -in $Part) { . "$PSScriptRoot/Measure-Pipeline.ps1" }
if ('Folders' -in $Part) { . "$PSScriptRoot/Measure-Folders.ps1" }
if ('Events' -in $Part) { . "$PSScriptRoot/Measure-Events.ps1" }
if ('Page' -in $Part) { . "$PSScriptRoot/Measure-Page.ps1" }
if ('Cmdlets' -in $Part) { . "$PSScriptRoot/Measure-Cmdlets.ps1" }
if ('Trends' -in $Part) { . "$PSScriptRoot/Measure-Trends.ps1" }
