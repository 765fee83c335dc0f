BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Import-PalsConfig' {
    It 'gives an object that fits as its file does' {
        (Invoke-PalsFit polymer_300K.dat -Config (Import-PalsConfig pals.ini)).Statistic |
            Should -Be (Invoke-PalsFit polymer_300K.dat -Config pals.ini).Statistic
    }

    BeforeDiscovery { $examples = Get-ChildItem "$PSScriptRoot/../../configs" }

    It 'reads the example <_.Name>, which fits its own simulation' -ForEach $examples {
        $config = $_ | Import-PalsConfig
        New-PalsSpectrum -Config $config -Seed 1 | Invoke-PalsFit -Config $config | Compare-PalsFit -Tolerance 5 |
            Should -BeNullOrEmpty
    }
}
