<#
.SYNOPSIS
Does Find-PalsModel, given nothing but the counts, pick the true number of components?
.DESCRIPTION
Each spectrum has 5e6 counts and 1 to 4 components from 0.1 to 100 ns, at least a factor of 2.5 apart, with 5% or more
each, over a background of 1 to 100.
#>
param([int] $Count = 200, [int] $Seed = 1)
. "$PSScriptRoot/RandomModel.ps1"

# Random samples are neither plausible nor alike. Each fit still carries its own warnings.
$WarningPreference = 'SilentlyContinue'
$random = [Random]::new($Seed)
$models = 1..$Count | ForEach-Object {
    $drawn = @{ Components = $random.Next(1, 5); Background = Get-LogUniform $random 1 100 }
    New-RandomModel $random @drawn -Shortest 0.1 -Longest 100 -Ratio 2.5 -LeastIntensity 0.05
}
$models | ForEach-Object { New-RandomSpectrum $random $_ -Counts 5e6 | Add-Member TrueCount $_.Components -PassThru } |
    Find-PalsModel | ForEach-Object {
        [pscustomobject]@{
            True = $_.TrueCount
            Found = $_.Model.Components
            Right = $_.TrueCount -eq $_.Model.Components
            ModelDependent = 'ModelDependent' -in $_.Warnings.Code
            Fit = $_
        }
    }
