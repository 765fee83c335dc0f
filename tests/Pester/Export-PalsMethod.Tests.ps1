BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Export-PalsMethod' {
    It 'names the version, the law and the command, without the folders of this machine' {
        $line = $fits | Measure-PalsTrend -X Temperature -Y Tau3 -Law Line
        $fits + $line | Export-PalsMethod methods.md
        $text = Get-Content methods.md -Raw
        $text | Should -BeLike "We fitted 5 spectra*PalsPS $((Get-Module PalsPS).Version)*The law Line*"
        $text | Should -BeLike "*Invoke-PalsFit -Config 'pals.ini'*"
    }

    It 'refuses rows that do not hold how they were made' {
        { $fits | ConvertTo-PalsSummary | Export-PalsMethod rows.md } | Should -Throw '*polymer_250K*how it was made*'
    }

    It 'has a command that repeats its fit when it is typed' {
        $fit = Invoke-PalsFit polymer_300K.dat -Config (Import-PalsConfig pals.ini) -Window 190, 1500
        (& ([scriptblock]::Create("'polymer_300K.dat' | $($fit.Command)"))).Tau3 | Should -Be $fit.Tau3
    }
}

Describe 'A reference among the fits' {
    It 'is passed over by figures and derived results' {
        $silicon = New-PalsModel -Tau 0.218 -Fwhm 0.25 -Background 20
        $all = @(New-PalsSpectrum -Model $silicon -ChannelWidth 0.025 -Seed 1 -Name Si |
            Invoke-PalsFit -Reference @{ Si = 0.218 } 3>$null 6>$null) + $fits
        @($all | Get-PalsPoreSize -ErrorAction Stop).Count | Should -Be 5
        $all[0] | Get-PalsTrapping -ErrorAction Stop | Should -BeNullOrEmpty
        $all | Export-PalsPlot trend.svg -X Temperature -Y Tau3
        'trend.svg' | Should -Exist
    }
}
