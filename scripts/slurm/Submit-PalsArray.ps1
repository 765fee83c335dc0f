<#
.SYNOPSIS
Fits a folder on a Slurm cluster: an array job of shards, then a job that joins them into <Output>/summary.csv.
.DESCRIPTION
The spectra, the output folder, PowerShell and this module must have the same paths on every node.
Gives the two job ids. Files that could not be fitted are listed in <Output>/errors.txt.
.EXAMPLE
./Submit-PalsArray.ps1 spectra -Config pals.ini -Output run1 -Shards 50
#>
param(
    [Parameter(Mandatory, Position = 0)] [string] $Folder,
    [Parameter(Mandatory)] [string] $Config,
    [Parameter(Mandatory)] [string] $Output,
    [string] $Filter = '*.dat',
    [ValidateRange(1, 10000)] [int] $Shards = 10
)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/../Import-PalsPS.ps1"

# The settings and the list are fixed now, so that every shard sees the same ones however long it waits in the queue.
$settings = Import-PalsConfig $Config
& "$PSScriptRoot/Assert-Separable.ps1" $settings.Path
$files = @(Get-ChildItem -LiteralPath $Folder -Filter $Filter -File | ForEach-Object FullName)
if (-not $files) { throw "${Folder}: no file matches $Filter. Check -Folder and -Filter." }
if (Test-Path -LiteralPath $Output) {
    throw "${Output}: the folder exists. Choose a new one, so that shards of two runs cannot mix."
}
$Shards = [math]::Min($Shards, $files.Count)

# Slurm's own refusal says only "Invalid job array specification". Its default holds where it cannot be asked.
$mostTasks, $settingName = 1001, 'MaxArraySize'
if (Get-Command scontrol -ErrorAction Ignore) {
    $stated = scontrol show config | Select-String '\b(MaxArraySize|max_array_tasks)\s*=\s*(\d+)' -AllMatches
    $lowest = $stated.Matches | Sort-Object { [int]$_.Groups[2].Value } | Select-Object -First 1
    if ($lowest) { $mostTasks, $settingName = [int]$lowest.Groups[2].Value, $lowest.Groups[1].Value }
}
if ($Shards -gt $mostTasks) {
    throw "-Shards ${Shards}: Slurm allows $mostTasks array tasks here ($settingName). " +
        'Pass fewer; each shard then fits more files.'
}
$run = (New-Item -ItemType Directory $Output).FullName
$settings | Export-PalsConfig "$run/pals.ini"
@{ Files = $files; Shards = $Shards } | Export-Clixml -LiteralPath "$run/plan.xml"

$pwsh = @([Environment]::ProcessPath) + @(if ([Environment]::ProcessPath -like '*/dotnet') { "$PSHOME/pwsh.dll" }) +
    '-NoProfile', '-File'
function Submit-Job([string] $Option, [string] $Script) {
    $job = sbatch --parsable "--chdir=$run" $Option "$PSScriptRoot/pals.sbatch" @pwsh "$PSScriptRoot/$Script" $run
    if (-not $job) { throw 'sbatch gave no job id.' }
    $job -replace ';.*'
}
try { $array = Submit-Job "--array=0-$($Shards - 1)" Invoke-Shard.ps1 }
catch {
    Remove-Item -LiteralPath $run -Recurse
    throw "Slurm refused the array of $Shards shards, so nothing runs. If your account may submit only a few jobs " +
        "(MaxSubmitJobs), pass fewer -Shards. $_"
}
try { $merge = Submit-Job "--dependency=afterany:$array" Merge-Shard.ps1 }
catch {
    $merge = $null
    Write-Warning ("The shards run as job $array, but Slurm refused the job that joins them. When they are done, " +
        "run $PSScriptRoot/Merge-Shard.ps1 '$run'.")
}
[pscustomobject]@{ ArrayJob = $array; MergeJob = $merge }
