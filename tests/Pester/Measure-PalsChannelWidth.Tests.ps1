BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    foreach ($step in 1..3) {
        $set = @{ 'spectrum.zero_channel' = 200 * $step }
        $prompt = New-PalsSpectrum -Model (New-PalsModel -Tau 0.01 -Fwhm 0.25) -ChannelWidth 0.02 -Seed $step -Set $set
        Set-Content "prompt$step.txt" $prompt.Counts
    }
}

Describe 'Measure-PalsChannelWidth' {
    It 'gives the width of files that hold only counts' {
        $width = Get-ChildItem prompt*.txt | Measure-PalsChannelWidth -Delay 4
        Assert-Near $width.ChannelWidth 0.02 (4 * $width.ChannelWidthError)
        $width | Out-String | Should -BeLike '*ChannelWidth*0.0[12]*ns*Residuals*'
    }

    It 'warns of delays in picoseconds' {
        $null = Measure-PalsChannelWidth prompt*.txt -Delay 4000 -WarningVariable told 3>$null
        "$told" | Should -BeLike '*in ns*delays*'
    }

    It 'ends at a file that is missing' {
        { Measure-PalsChannelWidth prompt1.txt, gone.txt, prompt3.txt -Delay 4 } | Should -Throw '*gone.txt*'
    }
}
