BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'ConvertTo-PalsSummary' {
    It 'gives every row every column, with those that the user added' {
        $rows = ($fits[0] | Invoke-PalsFit -Components 2 -Method trf), $fits[1] | ConvertTo-PalsSummary |
            ConvertTo-Csv | ConvertFrom-Csv
        $rows.Temperature | Should -Be 250, 275
        $rows[0].Tau3 | Should -BeNullOrEmpty
        Assert-Near $rows[1].Tau3 $fits[1].Tau3 1e-12
    }

    It 'keeps a name from becoming a formula' {
        $row = New-PalsSpectrum -Config pals.ini -Name '=1+1' | Invoke-PalsFit -Config pals.ini | ConvertTo-PalsSummary
        $row.Name | Should -Be "'=1+1"
    }
}
