BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Get-PalsPoreSize' {
    It 'takes the longest lifetime, and passes on what the user added' {
        $pore = $fits[2] | Get-PalsPoreSize
        Assert-Near $pore.Size 0.28485 (4 * $pore.SizeError)
        $pore.Tau, $pore.Temperature | Should -Be $fits[2].Tau3, 300
    }

    It 'takes lifetimes, and goes on after one that is out of range' {
        $pore = Get-PalsPoreSize 0.3, 93.267 -Geometry cube -ErrorAction SilentlyContinue -ErrorVariable faults
        Assert-Near $pore.Size 10 1e-3
        "$faults" | Should -BeLike '*0.3 ns is outside the range*'
    }
}
