# Dot-sourced by each test file: loads the module, and moves into a folder of example files.
. "$PSScriptRoot/../../build/Common.ps1"
. "$Repository/build/Markdown.ps1"
if (-not (Get-Module PalsPS)) { Import-Module $Manifest }
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$Shared = "$Repository/../shared"
$Metal = "$Repository/configs/metal.ini"

# The five spectra and pals.ini of the manual's first page, where Tau3 is 0.5 ns + T / 200 K, and the other files that
# the manual names.
function Enter-ExampleFolder {
    Set-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
    New-ExampleSeries
    Copy-Item "$Repository/tests/samples/spe.Spe" silicon.Spe
    Copy-Item "$Repository/tests/samples/palsfit.pfc" old.pfc
}

function Get-ExampleFit {
    Get-ChildItem polymer*.dat | Invoke-PalsFit -Config pals.ini |
        ForEach-Object { $_ | Add-Member Temperature ([double]($_.Name -replace '^.*_|K$')) -PassThru }
}

function Assert-Near([double] $Actual, [double] $Expected, [double] $Within) {
    [math]::Abs($Actual - $Expected) | Should -BeLessOrEqual $Within -Because "$Actual should be near $Expected"
}

# One part of a workbook, as XML.
function Read-WorkbookPart([string] $Path, [string] $Part) {
    $zip = [IO.Compression.ZipFile]::OpenRead((Convert-Path $Path))
    try { [xml][IO.StreamReader]::new($zip.GetEntry("xl/$Part").Open()).ReadToEnd() } finally { $zip.Dispose() }
}
