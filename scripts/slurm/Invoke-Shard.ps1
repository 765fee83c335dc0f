# One task of the array job: fits its stretch of the planned files. Its result gets its name only when it is whole.
param([Parameter(Mandatory)] [string] $Run, [int] $Shard = $env:SLURM_ARRAY_TASK_ID)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../Import-PalsPS.ps1"

& "$PSScriptRoot/Assert-Separable.ps1" "$Run/pals.ini"
$plan = Import-Clixml -LiteralPath "$Run/plan.xml"
$first, $next = $Shard, ($Shard + 1) | ForEach-Object { [int][math]::Floor($_ * $plan.Files.Count / $plan.Shards) }
$rows = @(
    $plan.Files[$first..($next - 1)] |
        Invoke-PalsFit -Config "$Run/pals.ini" -ErrorAction Continue -ErrorVariable faults |
        ConvertTo-PalsSummary
)
@{ Rows = $rows; Errors = @($faults | ForEach-Object { "$_" }) } | Export-Clixml -LiteralPath "$Run/shard$Shard.partial"
[IO.File]::Move("$Run/shard$Shard.partial", "$Run/shard$Shard.xml", $true)
