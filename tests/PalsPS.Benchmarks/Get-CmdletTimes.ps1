# Fits some spectra unaided, and passes the fits through each cmdlet. Prints the seconds of each step as JSON.
param([string] $Shared, [ValidateSet('measured', 'simulated')] [string] $Kind, [int] $Count)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

function New-Polymer([int] $Number) {
    $tau = 0.14, 0.38, (1.8 + 0.4 * $Number / $Count)
    $truth = New-PalsModel -Tau $tau -Intensity 0.2, 0.55, 0.25 -Fwhm 0.25 -Background 20
    $size = @{ 'spectrum.zero_channel' = 100; 'simulation.channels' = 1024; 'simulation.counts' = 1e6 }
    New-PalsSpectrum -Model $truth -ChannelWidth 0.025 -Set $size -Seed $Number -Name "run$Number"
}

$spectra = if ($Kind -eq 'simulated') {
    1..$Count | ForEach-Object { New-Polymer $_ }
} elseif ($Count -eq 1) {
    Import-PalsSpectrum "$Shared/spectra/positronium/CA_sum.Spe"
} else {
    Get-ChildItem "$Shared/spectra/series/repeats" | Import-PalsSpectrum -ChannelWidth 0.006165
}
$number = 0
$spectra | ForEach-Object { $_ | Add-Member Run (++$number) }

$steps = [ordered]@{
    'Invoke-PalsFit'          = { $script:fits = $spectra | Invoke-PalsFit -Series:($Count -gt 1) 6>$null }
    'Compare-PalsFit'         = { $fits | Compare-PalsFit @($fits)[0] }
    'ConvertTo-PalsSummary'   = { $fits | ConvertTo-PalsSummary }
    'Get-PalsDistribution'    = { $fits | Get-PalsDistribution }
    'Get-PalsPoreSize'        = { $fits | Get-PalsPoreSize -Geometry Cylinder -Component @($fits)[0].Model.Components }
    'Get-PalsTrapping'        = { $fits | Get-PalsTrapping -Component 1, 2 }
    'Measure-PalsUncertainty' = { $fits | Measure-PalsUncertainty }
    'Measure-PalsSensitivity' = { $fits | Measure-PalsSensitivity }
    'Measure-PalsTrend'       = { $fits | Measure-PalsTrend -X Run -Y MeanLifetime -Law Line }
    'Export-PalsSummary csv'  = { $fits | Export-PalsSummary summary.csv }
    'Export-PalsSummary xlsx' = { $fits | Export-PalsSummary summary.xlsx }
    'Export-PalsSummary html' = { $fits | Export-PalsSummary summary.html }
    'Export-PalsTable'        = { $fits | Export-PalsTable table.tex }
    'Export-PalsMethod'       = { $fits | Export-PalsMethod method.md }
    'Export-PalsReport'       = { $fits | Export-PalsReport -Path runs -Format json, txt, csv }
}
if ($Count -eq 1) { $steps.Remove('Measure-PalsTrend') }

# The fastest run counts. The first ones wait for .NET's compiler, which a long run makes up for.
$repeats = $Count -gt 100 ? 2 : 8
$seconds = [ordered]@{}
foreach ($name in $steps.Keys) {
    $times = foreach ($repeat in 1..$repeats) {
        $folder = [IO.Directory]::CreateTempSubdirectory('palsps-')
        Push-Location $folder
        (Measure-Command $steps[$name]).TotalSeconds
        Pop-Location
        $folder.Delete($true)
    }
    $seconds[$name] = ($times | Measure-Object -Minimum).Minimum
}
$seconds | ConvertTo-Json
