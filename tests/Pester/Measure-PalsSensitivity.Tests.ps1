BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fit = @(Get-ExampleFit)[2]
}

Describe 'Measure-PalsSensitivity' {
    It 'gives a row for each fitted value, with the properties of its fit' {
        $rows = $fit | Measure-PalsSensitivity -Vary @{ ChannelWidth = 2.5e-4 }
        $rows[-1].Name, $rows[-1].Temperature | Should -Be MeanLifetime, 300
        Assert-Near $rows.Where({ $_.Name -eq 'Tau3' }).Inputs (0.01 * $fit.Tau3) 0.002
        $rows | Out-String -Width 80 | Should -BeLike '*polymer_300K*Window*Model*Inputs*Total*'
    }

    It 'refuses an error that is no number' {
        { $fit | Measure-PalsSensitivity -Vary @{ Tau1 = '5 ps' } } | Should -Throw '*-Vary*Tau1 must be a number*'
    }

    It 'fits a stored series again as a whole, and says so if a part is missing' {
        $series = Get-ChildItem polymer*.dat | Add-PalsProperty '(?<T>\d+)K' |
            Invoke-PalsFit -Config pals.ini -Series 6>$null
        $stored = $series | Export-PalsReport series -Format json | Import-PalsFit
        $live, $read = $series, $stored | ForEach-Object {
            , @($_ | Measure-PalsSensitivity -Vary @{ Tau1 = 0.01 } -WarningAction Stop | Where-Object Name -EQ Fwhm1)
        }
        $read.T | Should -Be $series.T
        Assert-Near $read[4].Inputs $live[4].Inputs (0.01 * $live[4].Inputs)
        { $stored[0] | Measure-PalsSensitivity -Vary @{ Tau1 = 0.01 } -WarningAction Stop 3>$null } |
            Should -Throw '*Pipe in all fits of that series*'
    }
}
