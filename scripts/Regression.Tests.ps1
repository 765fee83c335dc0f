<#
.SYNOPSIS
A Pester suite that refits a laboratory's spectra and compares them with its accepted results.
.DESCRIPTION
Copy this file beside your spectra and pals.ini, or edit the defaults below. Accept today's results once:

    Get-ChildItem *.dat | Invoke-PalsFit -Config pals.ini | Export-PalsReport accepted -Format json

Then run Invoke-Pester. Where a spectrum was accepted more than once, its newest run folder counts.
#>
param(
    [string] $Folder = $PSScriptRoot,
    [string] $Filter = '*.dat',
    [string] $Config = "$Folder/pals.ini",
    [string] $Accepted = "$Folder/accepted",
    [double] $Tolerance = 3
)

BeforeAll {
    $references = @{}
    Get-ChildItem -LiteralPath $Accepted -Directory -ErrorAction Stop | Where-Object Name -NotLike '.*' |
        Sort-Object { [regex]::Replace($_.Name, '\d+', { $args[0].Value.PadLeft(12, '0') }) } |
        Import-PalsFit -ErrorAction Stop | ForEach-Object { $references[$_.Name] = $_ }
}

Describe 'Accepted results' {
    It 'hold for <_.Name>' -ForEach @(Get-ChildItem -LiteralPath $Folder -Filter $Filter -File) {
        foreach ($fit in $_ | Invoke-PalsFit -Config $Config -Set @{ 'output.directory' = '' } -ErrorAction Stop) {
            $reference = $references[$fit.Name]
            $reference | Should -Not -BeNullOrEmpty -Because "$($fit.Name) needs an accepted result in $Accepted"
            ($fit | Compare-PalsFit $reference -Tolerance $Tolerance) -join '; ' | Should -BeNullOrEmpty
            ($fit.Warnings | Where-Object Code -NotIn $reference.Warnings.Code) -join '; ' | Should -BeNullOrEmpty
        }
    }

    It 'each still have their spectrum' {
        $names = (Get-ChildItem -LiteralPath $Folder -Filter $Filter -File).BaseName
        $references.Keys.Where({ $_ -notin $names -and ($_ -replace '#\d+$') -notin $names }) | Should -BeNullOrEmpty
    }
}
