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
}
