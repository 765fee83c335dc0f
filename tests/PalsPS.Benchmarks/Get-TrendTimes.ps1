# Fits a metal at 1,000 temperatures, and then each law along that series. Prints seconds and bytes as JSON.
$instrument = @{ Fwhm = 0.25; Background = 20 }
$spectra = foreach ($i in 1..1000) {
    $kelvin = 380 + 0.36 * $i
    $kappa = [math]::Exp(-0.67 / 8.617333e-5 * (1 / $kelvin - 1 / 560)) / 0.16
    $truth = New-PalsModel -BulkTau 0.16 -DefectTau 0.3 -Kappa $kappa @instrument
    New-PalsSpectrum -Model $truth -ChannelWidth 0.01 -Seed $i -Set @{ 'simulation.channels' = 2048 } |
        Add-Member -NotePropertyMembers @{ 'T (K)' = $kelvin; Energy = 0.02 * $i } -PassThru
}

$model = New-PalsModel -BulkTau 0.15 -DefectTau 0.28 @instrument
$time = Measure-Command { $fits = $spectra | Invoke-PalsFit -Model $model -Shared BulkTau, DefectTau1 3>$null 6>$null }
$figures = @{ Fit = $time.TotalSeconds }
foreach ($law in 'Line', 'Kink', 'Arrhenius', 'Vacancy', 'Depth') {
    $along = $law -eq 'Depth' ? @{ X = 'Energy'; Density = 2 } : @{ X = 'T' }
    $time = Measure-Command { $fits | Measure-PalsTrend @along -Y MeanLifetime -Law $law 3>$null }
    $figures[$law] = $time.TotalSeconds
}

foreach ($count in 100, 1000) {
    $some = (0..($count - 1)).ForEach({ $fits[$_ * 1000 / $count] })
    $before = [GC]::GetTotalAllocatedBytes($true)
    $null = $some | Measure-PalsTrend T MeanLifetime Vacancy 3>$null
    $figures["Bytes$count"] = [GC]::GetTotalAllocatedBytes($true) - $before
}
$figures | ConvertTo-Json
