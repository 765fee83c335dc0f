BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fit = Invoke-PalsFit polymer_300K.dat -Config pals.ini
}

Describe 'Get-PalsDistribution' {
    It 'exports as a row for each lifetime, also as sizes of holes' {
        $lifetimes = (Get-ExampleFit)[2] | Get-PalsDistribution
        $lifetimes | Export-PalsSummary lifetimes.csv
        $rows = Import-Csv lifetimes.csv
        [double[]]($rows.Tau + $rows.Density + $rows[0].Temperature) |
            Should -Be (@($lifetimes.Tau) + @($lifetimes.Density) + 300)
        $sizes = $lifetimes | Get-PalsPoreSize
        ($sizes | ConvertTo-PalsSummary).Size | Should -Be @($sizes.Size)
        Assert-Near $sizes.Peaks[0].Size 0.28485 0.003
    }
    It 'gives a density of unit area with the long peak in place, by <_>' -ForEach 'MaxEnt', 'smooth' {
        $distribution = $fit | Get-PalsDistribution $_
        $spacing = [math]::Log($distribution.Tau[1] / $distribution.Tau[0])
        Assert-Near (($distribution.Density | Measure-Object -Sum).Sum * $spacing) 1 1e-9
        Assert-Near $distribution.Peaks[-1].Tau 2 0.06
        Assert-Near $distribution.Peaks[-1].Intensity 0.3 0.02
    }

    It 'broadens the peaks under a greater strength' {
        $chosen = $fit | Get-PalsDistribution Smooth
        ($fit | Get-PalsDistribution Smooth -Strength (1000 * $chosen.Strength) 3>$null).Peaks[-1].Width |
            Should -BeGreaterThan $chosen.Peaks[-1].Width
    }
}
