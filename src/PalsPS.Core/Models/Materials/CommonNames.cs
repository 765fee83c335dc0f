namespace PalsPS.Models.Materials;

/// <summary>The names that people use for materials in place of a formula.</summary>
internal static class CommonNames
{
    /// <summary>A formula, and then its names. A mixture has the formula of a usual composition.</summary>
    private static readonly string[] Table =
    [
        "C2H4: PE, polyethylene, HDPE, LDPE, LLDPE, UHMWPE",
        "C3H6: PP, polypropylene",
        "C8H8: PS, polystyrene",
        "C16H14O3: PC, polycarbonate",
        "C5H8O2: PMMA, Plexiglas, Perspex, acrylic",
        "C10H8O4: PET, Mylar",
        "C14H10O4: PEN",
        "C22H10N2O5: Kapton, PI, polyimide",
        "C2F4: PTFE, Teflon",
        "C2H2F2: PVDF",
        "C2H3Cl: PVC",
        "C2H4O: PEO, PEG, PVA",
        "C6H9NO: PVP",
        "C3H4O2: PLA",
        "C19H12O3: PEEK",
        "C27H22O4S: PSU, polysulfone",
        "C6H11NO: nylon, PA6, PA66, polyamide",
        "C2H6OSi: PDMS, silicone",
        "C21H24O4: epoxy",
        "C6H10O5: cellulose",
        "C5H8: rubber",
        "H2O: water, ice",
        "C: graphite, diamond, HOPG, C60",
        "Al: aluminum",
        "Cs: cesium",
        "S: sulphur",
        "Fe: steel",
        "Fe70Cr19Ni11: stainless steel",
        "Cu63Zn37: brass",
        "Cu94Sn6: bronze",
        "Zr: Zircaloy",
        "SiO2: quartz, silica, fused silica",
        "Si73O167Na26Ca10Mg3: glass",
        "Al2O3: sapphire, alumina",
        "ZrO2: zirconia",
        "Zr85Y15O192: YSZ",
        "TiO2: titania, rutile",
        "In18Sn2O31: ITO",
        "YBa2Cu3O7: YBCO",
    ];

    /// <summary>The formula of each name, and of each element's name, in any letter case.</summary>
    public static IReadOnlyDictionary<string, string> Formulas { get; } =
        Table
            .Select(line => line.Split(": "))
            .SelectMany(line => line[1].Split(", ").Select(name => (Name: name, Formula: line[0])))
            .Concat(Elements.All.Select(element => (element.Name, Formula: element.Symbol)))
            .ToDictionary(one => one.Name, one => one.Formula, StringComparer.OrdinalIgnoreCase);
}
