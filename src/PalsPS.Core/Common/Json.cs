using System.Text.Json;
using System.Text.Json.Serialization;

namespace PalsPS.Common;

/// <summary>The conventions of every JSON file that the module writes and reads.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
        NewLine = "\n",
        Converters = { new OneLineArrays() },
    };

    public static string ModuleVersion { get; } = typeof(Json).Assembly.GetName().Version!.ToString(3);

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";

    public static T Read<T>(string text, string place, string what)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text, Options) ?? throw new JsonException("It holds null.");
        }
        catch (JsonException e)
        {
            throw PalsException.BadFile(
                place,
                $"this is not a whole {what} ({e.Message}). Restore the file, or write it again.",
                e
            );
        }
    }

    /// <summary>Reads a stored file, after checking that this release knows its format version.</summary>
    public static T ReadVersioned<T>(string text, string place, string what, int newest)
    {
        int version = Read<Versioned>(text, place, what).FormatVersion;
        if (version < 1 || version > newest)
        {
            throw PalsException.BadFile(
                place,
                $"this {what} has format version {version}, and PalsPS {ModuleVersion} reads up to {newest}. "
                    + "Update the module."
            );
        }
        return Read<T>(text, place, what);
    }

    /// <summary>A value that was read as <c>object</c>, as a number, a flag or text.</summary>
    public static object? Plain(object? value) =>
        value is not JsonElement element
            ? value
            : element.ValueKind switch
            {
                JsonValueKind.Number => element.GetDouble(),
                JsonValueKind.True or JsonValueKind.False => element.GetBoolean(),
                JsonValueKind.Null => null,
                _ => element.ToString(),
            };

    private sealed record Versioned(int FormatVersion);

    /// <summary>Keeps a spectrum's counts on one line instead of one line each.</summary>
    private sealed class OneLineArrays : JsonConverter<double[]>
    {
        private static readonly JsonSerializerOptions Compact = new()
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        };

        public override double[]? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<double[]>(ref reader, Compact);

        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
            writer.WriteRawValue(JsonSerializer.SerializeToUtf8Bytes(value, Compact), skipInputValidation: true);
    }
}
