# Fills module/ with the binaries, the help and the examples.
. "$PSScriptRoot/Common.ps1"
$module = Split-Path $Manifest
$bin = "$module/bin"

function Read-Resource([string] $Assembly, [string] $Pattern) {
    $loaded = [Reflection.Assembly]::LoadFile($Assembly)
    $bytes = [IO.MemoryStream]::new()
    $loaded.GetManifestResourceStream(@($loaded.GetManifestResourceNames() -like $Pattern)[0]).CopyTo($bytes)
    , $bytes.ToArray()
}

# Avalonia packs its resources as: the index's length, a version, a count, (path, offset, size) for each, and the data.
function Read-Font([string] $Name) {
    $fonts = "$(Get-PackageFolder Avalonia.Fonts.Inter InterFontVersion)/lib/net10.0/Avalonia.Fonts.Inter.dll"
    $pack = Read-Resource $fonts '!AvaloniaResources'
    $reader = [IO.BinaryReader]::new([IO.MemoryStream]::new($pack))
    $indexLength, $null, $count = $reader.ReadInt32(), $reader.ReadInt32(), $reader.ReadInt32()
    foreach ($entry in 1..$count) {
        $path, $offset, $size = $reader.ReadString(), $reader.ReadInt32(), $reader.ReadInt32()
        if ($path -notlike "*/$Name") { continue }
        $reader.BaseStream.Position = 4 + $indexLength + $offset
        return , $reader.ReadBytes($size)
    }
    throw "$Name is not in the font package."
}

Write-Host 'Building PalsPS'
$bin, "$module/en-US", "$module/configs", "$module/scripts" | Where-Object { Test-Path $_ } |
    Remove-Item -Recurse -Force
Add-Platform $HostPlatform $bin

# Portable copies, for every other platform: the libraries as published, and our own assemblies from before
# precompiling.
Get-ChildItem "$Artifacts/publish/$HostPlatform/*.dll" -Exclude 'lib*' | Copy-Item -Destination $bin
Copy-Item "$Repository/src/PalsPS/bin/Release/net10.0/$HostPlatform/PalsPS*.dll" $bin

$assets = New-Item -ItemType Directory "$bin/assets"
$plotly = "$(Get-PackageFolder Plotly.NET PlotlyVersion)/lib/netstandard2.0/Plotly.NET.dll"
[IO.File]::WriteAllBytes("$assets/plotly.min.js", (Read-Resource $plotly '*.min.js'))
[IO.File]::WriteAllBytes("$assets/plotly.min.js.LICENSE.txt", (Read-Resource $plotly '*.LICENSE.txt'))
[IO.File]::WriteAllBytes("$assets/Inter-Regular.ttf", (Read-Font 'Inter-Regular.ttf'))
$skia = Get-PackageFolder SkiaSharp.NativeAssets.Win32
Copy-Item "$skia/THIRD-PARTY-NOTICES.txt" "$assets/Skia-HarfBuzz-NOTICES.txt"
Copy-Item "$(Get-PackageFolder ScottPlot)/Notices" "$assets/ScottPlot-NOTICES" -Recurse

Copy-Item "$Repository/configs", "$Repository/scripts", "$Repository/LICENSE",
    "$Repository/THIRD-PARTY-NOTICES.md" $module -Recurse -Force
Invoke-Pwsh -File "$PSScriptRoot/Write-Help.ps1"
