BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $tie = 'Intensity1 = Intensity3 / 3'
    $model = New-PalsModel -Tau 0.125, 0.4, 2 -Tie $tie -Prior @{ Tau1 = 0.125, 0.02 }
    $fit = Invoke-PalsFit polymer_300K.dat -Model $model
}

Describe 'Ties and priors' {
    It 'hold in a fit, and show in its list' {
        Assert-Near $fit.Intensity1 ($fit.Intensity3 / 3) 1e-9
        $fit | Format-List | Out-String | Should -BeLike "*Ties*$tie*Priors*Tau1 = 0.125 ± 0.02*"
    }

    It 'are kept in <_>' -ForEach 'pals_used.ini', 'fit.json', 'Clixml' {
        $folder = $fit | Export-PalsReport runs -Format json
        $fit.Config | Export-Clixml config.xml
        $config = switch ($_) {
            'pals_used.ini' { Import-PalsConfig $folder/pals_used.ini }
            'fit.json' { (Import-PalsFit $folder).Config }
            'Clixml' { Import-Clixml config.xml }
        }
        $again = Invoke-PalsFit polymer_300K.dat -Config $config
        $again.Model.Ties | Should -BeExactly $tie
        $again.Statistic, $again.Tau1Error, $again.DegreesOfFreedom |
            Should -Be $fit.Statistic, $fit.Tau1Error, $fit.DegreesOfFreedom
    }

    It 'stand in the reports' {
        $folder = $fit | Export-PalsReport reports -Format txt, html
        Get-Content $folder/report.txt -Raw | Should -BeLike "*$tie*Tau1 = 0.125 ± 0.02*"
        Get-Content $folder/fit.html -Raw | Should -BeLike "*Ties: $tie*Priors: Tau1*"
        $row = Import-Csv reports/summary.csv
        $row.Ties, $row.Priors | Should -Be $tie, 'Tau1 = 0.125 ± 0.02'
    }

    It 'can be replaced and removed by -Set' {
        $set = @{ 'ties.intensity1' = 'Intensity3 / 4'; 'priors.Tau1' = 'none'; 'resolution.gaussians' = 1 }
        $changed = Invoke-PalsFit polymer_300K.dat -Model $model -Set $set -Window $fit.FirstChannel, $fit.LastChannel
        Assert-Near $changed.Intensity1 ($changed.Intensity3 / 4) 1e-9
        $changed.DegreesOfFreedom | Should -Be ($fit.DegreesOfFreedom - 1)
    }

    It 'pass on to a new model, unless their components go' {
        ($fit | New-PalsModel -Tau 0.1, 0.3, 3).Ties | Should -Be $tie
        ($fit | New-PalsModel -Tau 0.1, 0.3, 1, 3).Ties | Should -BeNullOrEmpty
        ($fit | New-PalsModel -Fix Tau1).Parameters[0].Prior | Should -BeNullOrEmpty
    }

    It 'free a parameter that a piped fit had fixed' {
        $freed = $fit | New-PalsModel -Fix Tau2 | New-PalsModel -Prior @{ Tau2 = 0.4, 0.01 }
        $freed.Parameters[1].Free, $freed.Parameters[1].Prior.Error | Should -Be $true, 0.01
    }

    It 'refuse <Why>' -ForEach @(
        @{ Why = 'a product'; Given = @{ Tie = 'Tau1 = Tau2 * Tau3' }; Message = '-Tie: *not linear*' }
        @{ Why = 'no equation'; Given = @{ Tie = 'Tau1' }; Message = '-Tie: *not one equation*' }
        @{ Why = 'fixed values'; Given = @{ Tie = 'Tau1 = Tau2'; Fix = 'Tau*' }; Message = '*contradicts the fixed*' }
        @{ Why = 'no error'; Given = @{ Prior = @{ Tau1 = 0.1, 0 } }; Message = '-Prior: *must be positive*' }
        @{ Why = 'an idle prior'; Given = @{ Prior = @{ Tau1 = 0.1, 1 }; Fix = 'Tau1' }; Message = '*no effect*' }
    ) {
        { New-PalsModel -Tau 0.125, 0.4, 2 @Given } | Should -Throw $Message
    }

    It 'complete names' {
        (TabExpansion2 'New-PalsModel -Prior Bulk' 25).CompletionMatches.CompletionText | Should -Be '@{ BulkTau = '
        (TabExpansion2 'New-PalsModel -Tie Bulk' 23).CompletionMatches.CompletionText | Should -Be "'BulkTau = "
    }
}
