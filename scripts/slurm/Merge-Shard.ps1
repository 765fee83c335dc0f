# Joins the shards, in the order of the files.
# A summary that lacked a shard would pass for the whole, so then none is written.
param([Parameter(Mandatory)] [string] $Run)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../Import-PalsPS.ps1"

$numbers = 0..((Import-Clixml -LiteralPath "$Run/plan.xml").Shards - 1)
if ($missing = $numbers.Where({ -not (Test-Path -LiteralPath "$Run/shard$_.xml") }) -join ', ') {
    throw "${Run}: shard(s) $missing did not finish. Run Invoke-Shard.ps1 for each, and then Merge-Shard.ps1 again."
}
$shards = $numbers | ForEach-Object { Import-Clixml -LiteralPath "$Run/shard$_.xml" }
[IO.File]::WriteAllLines("$Run/errors.txt", [string[]]@($shards | ForEach-Object { $_.Errors }))
$shards | ForEach-Object { $_.Rows } | Export-PalsSummary "$Run/summary.csv" -Force
