BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'New-PalsSpectrum' {
    It 'draws the same noise for the same seed only' {
        $a, $b, $c = 1, 1, 2 | ForEach-Object { (New-PalsSpectrum -Config pals.ini -Seed $_).Counts -join ' ' }
        $a | Should -BeExactly $b
        $a | Should -Not -BeExactly $c
    }

    It 'holds the signal and the background that were asked for' {
        Assert-Near (New-PalsSpectrum -Config pals.ini -NoNoise).TotalCounts (3e6 + 2048 * 40) 1e-3
    }

    It 'wraps counts, and refuses negative ones' {
        (New-PalsSpectrum -Counts (1..100) -ChannelWidth 0.01).TotalCounts | Should -Be 5050
        { New-PalsSpectrum -Counts (5..-20) } | Should -Throw '*channel 7: the count -1 is negative*'
    }
}
