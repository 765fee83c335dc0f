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
    Get-ChildItem polymer*.dat | Add-PalsProperty '(?<Temperature>\d+)K' | Invoke-PalsFit -Config pals.ini
}

# Runs a script block in a new process in the current folder, and gives its objects.
function Invoke-Fresh([scriptblock] $Script, [object[]] $Arguments = @()) {
    & $PwshCommand[0] $PwshCommand[1..($PwshCommand.Count - 1)] -Command $Script -args $Arguments
    if ($LASTEXITCODE) { throw "The new PowerShell ended with exit code $LASTEXITCODE." }
}

# Jobs start the program pwsh. As a .NET tool, PowerShell has that only for x64, and not for macOS.
function Skip-WithoutJobs {
    $program = Join-Path $PSHOME ($IsWindows ? 'pwsh.exe' : 'pwsh')
    try { $null = & $program -Version; $starts = $LASTEXITCODE -eq 0 } catch { $starts = $false }
    if (-not $starts) { Set-ItResult -Skipped -Because "jobs need $program, which does not start on this machine" }
}

function Assert-Near([double] $Actual, [double] $Expected, [double] $Within) {
    [math]::Abs($Actual - $Expected) | Should -BeLessOrEqual $Within -Because "$Actual should be near $Expected"
}

# One part of a workbook, as XML.
function Read-WorkbookPart([string] $Path, [string] $Part) {
    $zip = [IO.Compression.ZipFile]::OpenRead((Convert-Path $Path))
    try { [xml][IO.StreamReader]::new($zip.GetEntry("xl/$Part").Open()).ReadToEnd() } finally { $zip.Dispose() }
}

# What a page draws. The page of a series holds it packed.
function Read-PageData([string] $Path) {
    $text = [IO.File]::ReadAllText("$PWD/$Path")
    $start = $text.IndexOf('>', $text.LastIndexOf('<script type="application/')) + 1
    $data = $text.Substring($start, $text.IndexOf('</script>', $start) - $start)
    if ($data[0] -ne '{') {
        $packed = [IO.MemoryStream][Convert]::FromBase64String($data)
        $unpacked = [IO.Compression.GZipStream]::new($packed, [IO.Compression.CompressionMode]::Decompress)
        $data = [IO.StreamReader]::new($unpacked).ReadToEnd()
    }
    $data | ConvertFrom-Json
}
