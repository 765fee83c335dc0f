# Runs the package on Windows x64 under Wine and on Linux arm64 under qemu, and compares its numbers with this
# machine's. It needs Debian on x64, and the right to install packages that are missing.
param([string[]] $Part = ('Windows', 'Arm'))
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/Markdown.ps1"
$ErrorActionPreference = 'Stop'
if ($HostPlatform -ne 'linux-x64') { throw 'The other platforms are emulated on Debian for x64. Run this task there.' }

$mostErrors = 0.01
$root = "$Artifacts/platforms"
$platforms = @{ Windows = 'win-x64'; Arm = 'linux-arm64' }

function Install-Debian([string[]] $Package) {
    $missing = @($Package | Where-Object { (dpkg-query -W '-f=${Status}' $_ 2>$null) -ne 'install ok installed' })
    if (-not $missing) { return }
    Invoke-Checked apt-get @('update', '-qq')
    $null = Invoke-Checked apt-get (@('install', '-y', '-qq', '--no-install-recommends') + $missing)
}

# A private package list gives OpenSSL for arm64, and leaves the machine's own architectures as they are.
function Get-ArmSsl {
    $folder = "$root/arm-ssl"
    if (-not (Test-Path "$folder/usr")) {
        $null = New-Item -ItemType Directory -Force "$folder/lists/partial", "$folder/cache"
        $options = 'APT::Architecture=arm64', 'APT::Architectures=arm64', "Dir::State::Lists=$folder/lists",
            "Dir::Cache=$folder/cache", 'APT::Sandbox::User=root' | ForEach-Object { '-o', $_ }
        Push-Location $folder
        try {
            Invoke-Checked apt-get ($options + 'update', '-qq')
            Invoke-Checked apt-get ($options + 'download', '-qq', 'libssl3')
            Invoke-Checked dpkg-deb @('-x', (Get-Item libssl3*.deb).Name, '.')
        }
        finally { Pop-Location }
    }
    "$folder/usr/lib/aarch64-linux-gnu"
}

# The engine finds its own modules only beside itself.
function New-Host([string] $Platform) {
    $folder = "$root/host-$Platform"
    $options = '-c', 'Release', '-r', $Platform, '-o', $folder, '-v', 'quiet', '--nologo'
    Invoke-Checked dotnet (@('publish', "$Repository/tests/PalsPS.Host") + $options) | Out-Host
    Copy-Item "$folder/runtimes/$($Platform -like 'win*' ? 'win' : 'unix')/lib/*/Modules" $folder -Recurse -Force
    "$folder/PalsPS.Host"
}

# A folder with the example's files, the script, and the package unpacked as Install-PSResource leaves it.
function New-Laboratory([string] $Name) {
    $folder = "$root/$Name"
    if (Test-Path $folder) { Remove-Item $folder -Recurse -Force }
    Copy-Item "$root/example" $folder -Recurse
    Copy-Item "$Repository/tests/PalsPS.Host/Test-Here.ps1", "$Repository/tests/Pester/Page.ps1" $folder
    $version = (Import-PowerShellDataFile $Manifest).ModuleVersion
    [IO.Compression.ZipFile]::ExtractToDirectory("$root/PalsPS.$version.nupkg", "$folder/Modules/PalsPS/$version")
    $folder
}

function Invoke-Windows([string] $Folder) {
    Install-Debian wine64, wine
    $program = New-Host win-x64

    # Wine's folder links to the whole file system, which the formatter would follow if it lay in the checkout.
    $prefix = Join-Path ([IO.Path]::GetTempPath()) "palsps-wine-$(New-Guid)"
    $wine = "WINEPREFIX=$prefix", 'WINEDEBUG=-all', 'DOTNET_EnableWriteXorExecute=0', '/usr/lib/wine/wine64'
    $clean = '-u', 'PSModulePath', '-u', 'DOTNET_ROOT'
    try {
        Invoke-Checked env ($clean + $wine + 'winecfg', '-v', 'win10')
        Invoke-Checked env ($clean + $wine + "$program.exe", "Z:$Folder/Test-Here.ps1")
    }
    finally {
        env "WINEPREFIX=$prefix" /usr/lib/wine/wineserver --wait
        rm -rf $prefix
    }
}

function Invoke-Arm([string] $Folder) {
    Install-Debian qemu-user, libstdc++6-arm64-cross
    $settings = 'DOTNET_EnableWriteXorExecute=0', 'DOTNET_GCHeapHardLimit=0x40000000'
    $qemu = 'qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-E', "LD_LIBRARY_PATH=$(Get-ArmSsl)"
    $clean = '-u', 'PSModulePath'
    Invoke-Checked env ($clean + $settings + $qemu + (New-Host linux-arm64), "$Folder/Test-Here.ps1")
}

# The largest difference of a value or an error, in errors.
function Compare-Numbers([string] $Expected, [string] $Found) {
    $here, $there = $Expected, $Found | ForEach-Object { , (Get-Content "$_/numbers.json" -Raw | ConvertFrom-Json) }
    if ("$($here.Name)" -ne "$($there.Name)") { throw "$Found has other fits or parameters than $Expected." }
    $differences = foreach ($i in 0..($here.Count - 1)) {
        $scale = [math]::Max($here[$i].Error, 1e-12)
        [math]::Abs($here[$i].Value - $there[$i].Value) / $scale
        [math]::Abs($here[$i].Error - $there[$i].Error) / $scale
    }
    ($differences | Measure-Object -Maximum).Maximum
}

& "$PSScriptRoot/New-Package.ps1" -Platform $platforms[$Part] -Destination $root
$null = New-Item -ItemType Directory -Force "$root/example"
Invoke-Pwsh -WorkingDirectory "$root/example" -Command "Import-Module '$Manifest'
    . '$PSScriptRoot/Markdown.ps1'
    New-ExampleSeries"
$own = New-Laboratory here
Invoke-Pwsh -File "$own/Test-Here.ps1"

foreach ($name in $Part) {
    $folder = New-Laboratory $name
    & "Invoke-$name" $folder
    $largest = Compare-Numbers $own $folder
    "${name}: values and errors agree with this machine's to $($largest.ToString('G2')) of an error."
    if (-not ($largest -le $mostErrors)) { throw "${name}: the numbers must agree to $mostErrors of an error." }
}
