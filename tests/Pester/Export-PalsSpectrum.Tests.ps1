BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Export-PalsSpectrum' {
    It 'writes counts that read back exactly' {
        $spectrum = New-PalsSpectrum -Config pals.ini -NoNoise
        ($spectrum | Export-PalsSpectrum exact.txt -PassThru | Import-PalsSpectrum).Counts -join ' ' |
            Should -BeExactly ($spectrum.Counts -join ' ')
        'exact.truth.json' | Should -Exist
    }

    It 'replaces a file only with -Force, and then leaves no stale truth' {
        $plain = Import-PalsSpectrum silicon.Spe -ChannelWidth 0.025
        { $plain | Export-PalsSpectrum polymer_250K.dat } | Should -Throw '*Pass -Force*'
        $plain | Export-PalsSpectrum polymer_250K.dat -Force
        'polymer_250K.truth.json' | Should -Not -Exist
    }

    It 'does not write two spectra over each other' {
        { New-PalsSpectrum -Config pals.ini -Repeat 2 | Export-PalsSpectrum one.txt -Force } |
            Should -Throw '*has just written*'
    }
}
