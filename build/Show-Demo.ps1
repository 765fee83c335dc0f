# Simulates a polymer whose free volume grows with temperature, and fits the series as a user would.
. "$PSScriptRoot/Common.ps1"
$ErrorActionPreference = 'Stop'
Import-Module $Manifest

$folder = New-Item -ItemType Directory -Force "$Artifacts/demo"
Set-Location $folder
Copy-Item "$Repository/configs/polymer.ini" pals.ini
foreach ($kelvin in 250, 275, 300, 325, 350) {
    New-PalsSpectrum -Config pals.ini -Set @{ 'sample.tau' = 0.125, 0.4, (0.5 + $kelvin / 200) } -Seed $kelvin -Name "polymer_${kelvin}K" | Export-PalsSpectrum . -Force
}

Write-Host "In ${folder}:`nGet-ChildItem *.dat | Invoke-PalsFit -Config pals.ini"
$fits = Get-ChildItem *.dat | Invoke-PalsFit -Config pals.ini
$fits | Out-String -Width 120
$fits[2] | Export-PalsPlot fit.png -Force
