# Fills module/ with the binaries, the help and the examples.
. "$PSScriptRoot/Common.ps1"
$module = Split-Path $Manifest
$bin = "$module/bin"

Write-Host 'Building PalsPS'
$bin, "$module/en-US", "$module/configs", "$module/scripts" | Where-Object { Test-Path $_ } |
    Remove-Item -Recurse -Force
Add-Platform $HostPlatform $bin

# Portable copies, for every other platform: the libraries as published, and our own assemblies from before
# precompiling.
Get-ChildItem "$Artifacts/publish/$HostPlatform/*.dll" -Exclude 'lib*' | Copy-Item -Destination $bin
Copy-Item "$Repository/src/PalsPS/bin/Release/net10.0/$HostPlatform/PalsPS*.dll" $bin

$assets = New-Item -ItemType Directory "$bin/assets"
Copy-Item "$Artifacts/publish/$HostPlatform/assets/*" $assets
$skia = Get-PackageFolder SkiaSharp.NativeAssets.Win32
Copy-Item "$skia/THIRD-PARTY-NOTICES.txt" "$assets/Skia-HarfBuzz-NOTICES.txt"
Copy-Item "$(Get-PackageFolder ScottPlot)/Notices" "$assets/ScottPlot-NOTICES" -Recurse

Copy-Item "$Repository/configs", "$Repository/scripts", "$Repository/LICENSE",
    "$Repository/THIRD-PARTY-NOTICES.md" $module -Recurse -Force
Invoke-Pwsh -File "$PSScriptRoot/Write-Help.ps1"
