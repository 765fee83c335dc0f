BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Find-PalsModel' {
    It 'ranks the true number first, and sets aside the components of a configuration' {
        $ranked = Find-PalsModel polymer_300K.dat -Config pals.ini -MaxComponents 4 -All -Set @{
            'resolution.gaussians' = 1
        }
        $ranked.Selection.ForEach('Rank') | Should -Be (1..$ranked.Count)
        $ranked.Model.Components | Sort-Object -Unique | Should -Be 1, 2, 3, 4
        $ranked[0].Model.Components | Should -Be 3
        $ranked.Where({ $_.Model.Components -eq 2 }).Selection.DeltaBic | Should -BeGreaterThan 10
        $ranked | Out-String -Width 120 | Should -Match 'DeltaBic'
    }
}
