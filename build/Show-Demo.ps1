# Simulates a polymer whose free volume grows with temperature, and fits the series as a user would.
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/Markdown.ps1"
$ErrorActionPreference = 'Stop'
Import-Module $Manifest

$folder = New-Item -ItemType Directory -Force "$Artifacts/demo"
Set-Location $folder
New-ExampleSeries

Write-Host "In ${folder}:`nGet-ChildItem *.dat | Invoke-PalsFit -Series"
$fits = Get-ChildItem *.dat | Invoke-PalsFit -Series
$fits | Out-String -Width 80
$fits[2] | Export-PalsPlot fit.png -Force
