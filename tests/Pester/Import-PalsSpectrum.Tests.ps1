BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Import-PalsSpectrum' {
    It 'reads by wildcard, with the header and the truth' {
        $spectra = Import-PalsSpectrum polymer_3*.dat
        $spectra.Truth.Tau3 | Should -Be 2, 2.125, 2.25
        $spectra[0].Format, $spectra[0].ChannelWidth, $spectra[0].Fwhm, $spectra[0].Channels |
            Should -Be lt, 0.025, 0.25, 2048
    }

    It 'never guesses a width, and warns when one overrides the file' {
        (Import-PalsSpectrum silicon.Spe).ChannelWidth | Should -BeNullOrEmpty
        (Import-PalsSpectrum polymer_300K.dat -ChannelWidth 0.05 -WarningVariable said 3>$null).ChannelWidth |
            Should -Be 0.05
        "$said" | Should -BeLike "*overrides the file's 0.025*"
    }

    It 'obeys -Format' {
        { Import-PalsSpectrum polymer_300K.dat -Format spe } | Should -Throw '*without a $DATA: section*'
    }

    It 'counts a list of events, and names that format when it is left out' {
        $random = [Random]::new(1)
        $times = 1..30000 | ForEach-Object {
            $radius = [math]::Sqrt(-2 * [math]::Log($random.NextDouble()))
            $jitter = 100 * $radius * [math]::Cos(2 * [math]::PI * $random.NextDouble())
            [math]::Round($jitter - 400 * [math]::Log($random.NextDouble()))
        }
        $times | Set-Content list.txt
        { Import-PalsSpectrum list.txt } | Should -Throw '*-Format events*'

        $spectrum = Import-PalsSpectrum list.txt -Format events -ChannelWidth 0.02 -TimeUnit PS
        $spectrum.TotalCounts | Should -Be 30000
        $settings = @{ 'spectrum.time_unit' = 'ps' }
        $fits = @($spectrum | Invoke-PalsFit)
        $fits += Invoke-PalsFit list.txt -Format events -ChannelWidth 0.02 -Set $settings
        $fits | ForEach-Object { [math]::Abs($_.MeanLifetime - 0.4) | Should -BeLessThan 0.01 }
        $fits[0].Config.ToString() | Should -Be $fits[1].Config.ToString()
    }
}
