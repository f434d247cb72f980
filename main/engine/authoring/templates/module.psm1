# A DSC resource that keeps each named value in a file.
# To manage something else, change the properties and the methods. The schema and its help are read from this text.

$script:Store = Join-Path $PSScriptRoot 'values'

enum Ensure {
    Absent
    Present
}

# Keeps a named value in a file.
[DscResource()]
class __CLASS__ {
    # The name of the value: letters, digits, '-' and '_'.
    [DscProperty(Key)]
    [ValidatePattern('^[\w-]+$')]
    [string] $Name

    # The text to keep. Left out, the text stays as it is.
    [DscProperty()]
    [string] $Value

    # Whether the value should exist.
    [DscProperty()]
    [Ensure] $Ensure = [Ensure]::Present

    # The actual state. An instance that is missing has a state too.
    [__CLASS__] Get() {
        $actual = [__CLASS__]@{ Name = $this.Name; Ensure = [Ensure]::Absent }
        if (Test-Path -LiteralPath $this.File()) {
            $actual.Ensure = [Ensure]::Present
            $actual.Value = [IO.File]::ReadAllText($this.File())
        }
        return $actual
    }

    [bool] Test() {
        $actual = $this.Get()
        if ($actual.Ensure -ne $this.Ensure) { return $false }
        return $this.Ensure -eq [Ensure]::Absent -or $null -eq $this.Value -or $actual.Value -ceq $this.Value
    }

    # Nothing else changes the machine.
    [void] Set() {
        if ($this.Test()) { return }
        Write-Verbose "Changing $($this.Name)."
        if ($this.Ensure -eq [Ensure]::Absent) {
            Remove-Item -LiteralPath $this.File()
            return
        }
        $null = [IO.Directory]::CreateDirectory($script:Store)
        [IO.File]::WriteAllText($this.File(), $this.Value)
    }

    static [__CLASS__[]] Export() {
        if (-not (Test-Path -LiteralPath $script:Store)) { return @() }
        return @(Get-ChildItem -LiteralPath $script:Store -Filter '*.txt' -File | ForEach-Object { ([__CLASS__]@{ Name = $_.BaseName }).Get() })
    }

    hidden [string] File() {
        return Join-Path $script:Store "$($this.Name).txt"
    }
}
