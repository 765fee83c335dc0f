# Uses the installed module in this script's folder as a laboratory would, and leaves the numbers in numbers.json.
$ErrorActionPreference = 'Stop'
Set-Location $PSScriptRoot
$env:PSModulePath = (Join-Path $PSScriptRoot Modules) + [IO.Path]::PathSeparator + $env:PSModulePath
Import-Module PalsPS
$runtime = [Runtime.InteropServices.RuntimeInformation]
"$($runtime::OSDescription), $($runtime::ProcessArchitecture), PowerShell $($PSVersionTable.PSVersion)"

$demo = Get-ChildItem *.dat | Invoke-PalsFit -Config pals.ini
$series = Get-ChildItem *.dat | Invoke-PalsFit -Series
$series | Out-String -Width 120

$folder = $demo[2] | Export-PalsReport reports
$stored = Import-PalsFit $folder
$empty = @(Get-ChildItem $folder | Where-Object Length -EQ 0)
if (@(Get-ChildItem $folder).Count -lt 13 -or $empty) { throw "$folder is not whole." }

# Excel holds a file in this way: others may read it, and not write it.
$held = [IO.File]::Open("$PWD/reports/summary.csv", 'Open', 'Read', 'Read')
try { $null = $demo[3] | Export-PalsReport reports -Format json -WarningAction Ignore }
finally { $held.Dispose() }
$null = New-PalsSpectrum -Config pals.ini -Name aux | Export-PalsSpectrum devices -PassThru |
    Invoke-PalsFit -Config pals.ini | Export-PalsReport reports -Format json
if ((Import-Csv reports/summary.csv).Count -ne 3) { throw 'A row of summary.csv was lost.' }

$series | Export-PalsSummary results.xlsx
$workbook = [IO.Compression.ZipFile]::OpenRead("$PWD/results.xlsx")
$sheet = [xml][IO.StreamReader]::new($workbook.GetEntry('xl/worksheets/sheet1.xml').Open()).ReadToEnd()
$workbook.Dispose()
if ($sheet.worksheet.sheetData.row.Count -ne $series.Count + 1) { throw 'The workbook lacks a row.' }

. ./Page.ps1
$page = Start-Page '$given | Show-PalsFit -NoBrowser' $series
$served = '', 'live.js', 'page.css', 'overview' | ForEach-Object { Invoke-WebRequest "$($page.Address)$_" -NoProxy }
if ($served[0].Content -notmatch 'Accept' -or $served[1].Content -notmatch 'line\.listen') {
    throw 'The page is not whole.'
}
$null = Invoke-Page $page edit @{ kind = 'fix'; name = 'Tau1'; value = '0.125' }
$steered = Approve-Page $page
if (@($steered.Tau1 -eq 0.125).Count -ne $series.Count) { throw 'The edit on the page was lost.' }

$results = [ordered]@{ demo = $demo; series = $series; stored = $stored; steered = $steered }
$numbers = foreach ($task in $results.Keys) {
    foreach ($fit in $results[$task]) {
        $fit.Parameters |
            ForEach-Object { @{ Name = "$task $($fit.Name) $($_.Name)"; Value = $_.Value; Error = $_.Error } }
    }
}
$numbers | ConvertTo-Json | Set-Content numbers.json
