# Runs Pester files against the built module. A file that cannot be run counts as a failed test.
param([string[]] $Path = "$PSScriptRoot/../tests/Pester", [string] $Result)
. "$PSScriptRoot/Common.ps1"

Import-Module "$(Get-PackageFolder Pester PesterVersion)/tools/Pester.psd1"
$run = Invoke-Pester -Path $Path -PassThru
if (-not $Result) { return }
@(
    $run.Tests | ForEach-Object {
        @{ Name = $_.ExpandedPath; Result = "$($_.Result)"; Reason = "$($_.ErrorRecord.Exception.Message)" }
    }
    @($run.FailedContainers) + @($run.FailedBlocks) | ForEach-Object { @{ Name = "$_"; Result = 'Failed' } }
) | ConvertTo-Json | Set-Content $Result
