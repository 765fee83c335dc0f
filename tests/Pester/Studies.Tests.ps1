BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $studies = "$Repository/scripts/studies"
}

Describe 'Studies' {
    It 'find the minimum without start values' {
        (& $studies/Measure-GlobalSearch.ps1 -Count 40).Where({ $_.AsGood }).Count | Should -BeGreaterOrEqual 39
    }

    It 'choose the true number of components' {
        (& $studies/Measure-ModelChoice.ps1 -Count 8).Where({ $_.Right }).Count | Should -BeGreaterOrEqual 7
    }

    It 'find no bias, and errors that cover the truth' {
        # With 200 repeats, an offset scatters by 0.07 and a coverage by 3.3; the limits are 3.5 times that.
        $rows = & $studies/Measure-Coverage.ps1 -Count 200 -Objective poisson
        $rows.Count | Should -Be 14
        $rows | ForEach-Object { Assert-Near $_.Offset 0 0.25; Assert-Near $_.Coverage 68.3 11.5 }
    }

    It 'warn of close lifetimes, and hold the truth in the profile interval' {
        $runs = & $studies/Measure-CloseLifetimes.ps1 -Count 6
        $runs.Where({ $_.Warned }).Count | Should -Be 6
        $runs.Where({ $_.ProfileHolds }).Count | Should -BeGreaterOrEqual 5
    }

    It 'find errors that cover the truth under a tie' {
        $rows = & $studies/Measure-TieCoverage.ps1 -Count 200
        $rows.Count | Should -Be 6
        $rows | ForEach-Object { Assert-Near $_.Coverage 68.3 11.5; Assert-Near $_.WorstMiss 0 1e-9 }
    }
}
