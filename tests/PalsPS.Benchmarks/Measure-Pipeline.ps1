# The part of Invoke-Benchmark.ps1 that times whole commands, each in a fresh PowerShell and counting its start.
$folder = Join-Path ([IO.Path]::GetTempPath()) "palsps-$(New-Guid)"

# Runs commands in turn, several times over, and gives each one's run of median length.
function Measure-Fresh([string[]] $Command, [int] $Repeat = 3) {
    $runs = foreach ($round in 1..$Repeat) {
        foreach ($text in $Command) {
            $clock = [Diagnostics.Stopwatch]::StartNew()
            $output = Invoke-Pwsh -WorkingDirectory $folder -Command $text
            [pscustomobject]@{ Command = $text; Seconds = $clock.Elapsed.TotalSeconds; Output = $output }
        }
    }
    $Command | ForEach-Object {
        @($runs | Where-Object Command -EQ $_ | Sort-Object Seconds)[[int][math]::Floor($Repeat / 2)]
    }
}

function Get-BatchCommand([string] $Source, [int] $Expected, [string] $Options) {
    "Import-Module '$Manifest'; `$n = ($Source | Invoke-PalsFit -Config pals.ini $Options | Measure-Object).Count
    if (`$n -ne $Expected) { throw `"`$n fits`" }; (Get-Process -Id `$PID).PeakWorkingSet64"
}

try {
    $null = New-Item -ItemType Directory "$folder/few"
    (Get-Content "$shared/cases/generic.ini") + '[fit]', 'method = trf' | Set-Content "$folder/pals.ini"
    Invoke-Pwsh -WorkingDirectory $folder -Command "Import-Module '$Manifest'
        New-PalsSpectrum -Config '$Repository/configs/paper-generic.ini' -Seed 1 -Repeat 10000 -Name g |
            Export-PalsSpectrum .
        Remove-Item *.json
        Get-ChildItem *.dat | Select-Object -First 1000 | Copy-Item -Destination few"

    'Whole commands in a fresh PowerShell'
    $many, $few = Measure-Fresh (Get-BatchCommand 'Get-ChildItem *.dat' 10000),
        (Get-BatchCommand 'Get-ChildItem few/*.dat' 1000)
    $baseline = 1e4 * (Measure-Baseline generic poisson -Repeat 41)
    Format-Ratio '10,000 files, against 10,000 baseline fits' $many.Seconds $baseline '>= 40' -Unit s -Faster

    # Get-ChildItem expands a wildcard in full before it gives the first file, so its own memory grows with the folder.
    $listings = foreach ($place in '.', 'few') {
        "`$null = Get-ChildItem $place/*.dat | Measure-Object; (Get-Process -Id `$PID).PeakWorkingSet64"
    }
    $listedMany, $listedFew = Measure-Fresh $listings
    $lazyMany, $lazyFew = Measure-Fresh (Get-BatchCommand "[IO.Directory]::EnumerateFiles('$folder', '*.dat')" 10000),
        (Get-BatchCommand "[IO.Directory]::EnumerateFiles('$folder/few')" 1000)
    Format-Ratio '10,000 files, against only listing them' $many.Seconds $listedMany.Seconds -Unit s
    'Peak memory, 10,000 files against 1,000'
    Format-Ratio 'Paths streamed in one by one' $lazyMany.Output $lazyFew.Output '<= 1.25, under 400 MB' -Unit MB
    Format-Ratio 'Files from Get-ChildItem' $many.Output $few.Output '<= 1.25, under 400 MB' -Unit MB
    Format-Ratio 'Get-ChildItem alone, without the module' $listedMany.Output $listedFew.Output -Unit MB
    $series = Measure-Fresh -Repeat 1 "Import-Module '$Manifest'
        `$model = New-PalsModel -Tau 0.16, 0.38 -Intensity 0.6, 0.4 -Fwhm 0.2 -LeftTail 0.05 -Background 5
        New-PalsSpectrum -Model `$model -ChannelWidth 0.006 -Set @{ 'simulation.channels' = 8192 } -Seed 1 -Repeat 1e3 |
            Invoke-PalsFit -Series 3>`$null 6>`$null | Out-Null
        (Get-Process -Id `$PID).PeakWorkingSet64"
    Format-Ratio 'A series of 1,000 spectra of 8,192 channels' $series.Output 1e9 '<= 1' -Unit MB
    'Cores, and starting up'

    # -ThrottleLimit 1 still leaves PowerShell, the compiler and the collector a second core, so the process is pinned
    # too.
    $batches = 2, 1 | ForEach-Object { Get-BatchCommand 'Get-ChildItem *.dat' 10000 "-Method auto -ThrottleLimit $_" }
    $two, $thread = Measure-Fresh $batches -Repeat 1
    Format-Ratio 'auto, -ThrottleLimit 2 against 1' $two.Seconds $thread.Seconds -Unit s -Faster
    if (Get-Command taskset -ErrorAction Ignore) {
        $two, $one = '0,1', '0' | ForEach-Object {
            & {
                $PwshCommand = @('taskset', '-c', $_) + $PwshCommand
                Measure-Fresh (Get-BatchCommand 'Get-ChildItem *.dat' 10000 '-Method auto') -Repeat 1
            }
        }
        Format-Ratio 'auto, two cores against one' $two.Seconds $one.Seconds '>= 1.6' -Unit s -Faster
    }

    $fit, $row = Measure-Fresh "Import-Module '$Manifest'; Invoke-PalsFit g_00001.dat -Config pals.ini",
        'Get-ChildItem g_00001.dat' -Repeat 11
    Format-Ratio 'One fit printed, against one Get-ChildItem row' $fit.Seconds $row.Seconds '<= 1.5' -Unit s
}
finally { Remove-Item $folder -Recurse -Force }
