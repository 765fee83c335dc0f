BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Export-PalsPlot' {
    It 'writes a PNG, and a PDF with no bitmap in it' {
        $fits[0] | Export-PalsPlot fit.png
        $fits[0] | Export-PalsPlot fit.pdf
        -join [char[]](Get-Content fit.png -AsByteStream -TotalCount 4)[1..3] | Should -Be PNG
        (Get-Content fit.pdf -Raw -Encoding latin1) -match '^%PDF(?s)(?!.*/Subtype /Image).*/Font' | Should -BeTrue
    }

    It 'labels the parts of a fit, and keeps a title as text' {
        $fits[0] | Export-PalsPlot fit.svg -Title '<b>&' -YLabel Events
        $texts = ([xml](Get-Content fit.svg -Raw)).GetElementsByTagName('text').InnerText.Trim()
        '<b>&', 'Time (ns)', 'Events', 'Residual (σ)', 'Background' | ForEach-Object { $texts | Should -Contain $_ }
    }

    It 'shows the range that is asked for' {
        $fits[0] | Export-PalsPlot range.svg -XRange 21, 29
        $texts = ([xml](Get-Content range.svg -Raw)).GetElementsByTagName('text').InnerText.Trim()
        ($texts -contains '25'), ($texts -contains '6') | Should -Be $true, $false
        { $fits[0] | Export-PalsPlot back.svg -XRange 5, 1 } | Should -Throw '*must rise*'
    }

    It 'draws a trend with its error bars' {
        $fits | Export-PalsPlot trend.html -X Temperature -Y Tau3
        $json = [regex]::Match((Get-Content trend.html -Raw), '(?s)id="chart">(.*?)</script>').Groups[1].Value
        $series = ($json | ConvertFrom-Json).panels[0].series[0]
        $series.x + $series.y + $series.errors | Should -Be ($fits.Temperature + $fits.Tau3 + $fits.Tau3Error)
    }

    It 'draws <What>' -ForEach @(
        @{ What = 'a panel for each trend'; Items = { $fits }; Texts = 'τ₃ (ns)', 'I₃', 'polymer_275K', '3'
            Options = @{ X = 'Name'; Y = 'Tau3', 'Intensity3'; YRange = 1, 3 } }
        @{ What = 'groups against dates'; Texts = 'Days after 2024-05-01', 'cold', 'warm'
            Items = { 1..9 | ForEach-Object { [pscustomobject]@{ Day = [datetime]"2024-05-0$_"; Y = $_; G = $_ % 2 } } }
            Options = @{ X = 'Day'; Y = 'Y'; GroupBy = 'G'; Label = 'cold', 'warm' } }
        @{ What = 'an overlay of fits'; Items = { $fits }; Texts = '250', '350', 'Residual (σ)'
            Options = @{ Label = 'Temperature' } }
        @{ What = 'an overlay of spectra'; Items = { $fits.Spectrum }; Texts = 'polymer_250K', '10⁻²'; Options = @{} }
        @{ What = 'one spectrum'; Items = { $fits[0].Spectrum }; Texts = 'polymer_250K', '10³'; Options = @{} }
        @{ What = 'profiles'; Texts = 'Mean τ (ns)', 'τ₃ (ns)'; Options = @{}
            Items = { $fits[0] | Measure-PalsUncertainty -Parameter Tau3, MeanLifetime } }
        @{ What = 'a corner plot'; Texts = 'τ₂ (ns)', 'τ₃ (ns)'; Options = @{}
            Items = { $fits[0] | Measure-PalsUncertainty Bootstrap -Parameter Tau2, Tau3 -Samples 50 } }
        @{ What = 'sizes of holes'; Texts = 'Radius (nm)'; Options = @{}
            Items = { $fits[0] | Get-PalsDistribution | Get-PalsPoreSize } }
    ) {
        & $Items | Export-PalsPlot figure.svg @Options -Force
        $drawn = ([xml](Get-Content figure.svg -Raw)).GetElementsByTagName('text').InnerText.Trim()
        $Texts | ForEach-Object { $drawn | Should -Contain $_ }
    }

    It 'says what is wrong with a request' {
        { $fits | Get-PalsPoreSize | Export-PalsPlot many.png } | Should -Throw '*pass -X and -Y*'
        { $fits | Export-PalsPlot many.png -Label a, b } | Should -Throw '*5 text(s)*'
        { $fits | Export-PalsPlot many.png -YRange 0, 1 } | Should -Throw '*-YRange*start above 0*'
        { $fits | Measure-PalsUncertainty -Parameter Tau3 | Export-PalsPlot many.png } | Should -Throw '*of one fit*'
        { $fits | Export-PalsPlot trend.png -X Dose -Y Tau3 } | Should -Throw "*no number named 'Dose'*"
        { $fits[0] | Export-PalsPlot fit.bmp } | Should -Throw '*End the path in*'
    }

    It 'marks the features of one spectrum, and of nothing else' {
        Import-PalsSpectrum polymer_300K.dat | Export-PalsPlot features.html -ShowFeatures
        Get-Content features.html -Raw | Should -BeLike '*"Peak"*"Window"*'
        { Import-PalsSpectrum polymer_3*.dat | Export-PalsPlot both.png -ShowFeatures } | Should -Throw '*one spectrum*'
    }
}
