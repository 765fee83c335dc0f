BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Export-PalsConfig' {
    It 'converts a control file to an INI file that gives the same fit' {
        Import-PalsConfig old.pfc | Export-PalsConfig converted.ini
        (Invoke-PalsFit silicon.Spe -Config converted.ini).Statistic | Should -Be (Invoke-PalsFit old.pfc).Statistic
    }

    It 'writes a fit with its fitted values' {
        $fit = Invoke-PalsFit polymer_300K.dat -Config pals.ini
        ($fit | Export-PalsConfig fitted.ini -PassThru | Import-PalsConfig).Model.Parameters.Value |
            Should -Be $fit.Parameters.Value
    }

    It 'writes nothing under -WhatIf, and replaces nothing without -Force' {
        New-PalsModel -Tau 1 | Export-PalsConfig new.ini -WhatIf
        'new.ini' | Should -Not -Exist
        { New-PalsModel -Tau 1 | Export-PalsConfig pals.ini } | Should -Throw '*Pass -Force*'
    }
}
