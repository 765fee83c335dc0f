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

    It 'says what is wrong with a request' {
        { $fits | Export-PalsPlot many.png } | Should -Throw '*pass -X and -Y*'
        { $fits | Export-PalsPlot trend.png -X Dose -Y Tau3 } | Should -Throw "*no number named 'Dose'*"
        { $fits[0] | Export-PalsPlot fit.bmp } | Should -Throw '*End the path in*'
    }
}
