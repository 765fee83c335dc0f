# The part of Invoke-Benchmark.ps1 that times an edit on the page of Show-PalsFit, served by a fresh PowerShell.
function Measure-Page([string] $Command) {
    $script = "Import-Module '$Manifest'; . '$Repository/tests/Pester/Page.ps1'
        `$page = Start-Page { $Command -NoBrowser }
        dotnet '$program' page `$page.Address"
    [double](Invoke-Pwsh -WorkingDirectory $shared -Command $script)
}

'From an edit to the redrawn spectrum, against one local fit of the baseline'
$entries = Get-Content "$shared/cases/cases.json" -Raw | ConvertFrom-Json
# The baseline's own time swings with the machine, so its fastest run counts.
$fastest = (1..3 | ForEach-Object { Measure-Baseline generic poisson } | Measure-Object -Minimum).Minimum
foreach ($case in $cases) {
    $delay = Measure-Page "Show-PalsFit '$($entries.$case.spectrum)' -Config '$($entries.$case.config)'"
    Format-Ratio "page $case" $delay (Measure-Baseline $case poisson) '< 1'
}

$generic = "-Config '$($entries.generic.config)'"
$truth = "(Invoke-PalsFit '$($entries.generic.spectrum)' $generic)"
$draw = "New-PalsSpectrum -Model $truth.Model $generic -Seed 1"
$many = Measure-Page "$draw -Repeat 200 | Show-PalsFit -Series $generic"
Format-Ratio 'page generic, a series of 200' $many $fastest '<= 2'
$long = Measure-Page "$draw -Set @{ 'simulation.channels' = 200000 } | Show-PalsFit $generic"
Format-Ratio 'page generic, in 200,000 channels' $long $fastest '<= 2'
