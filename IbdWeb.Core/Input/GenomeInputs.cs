using IbdWeb.Core.Genetics;
using IbdWeb.Core.Input.Tables;
using IbdWeb.Core.Options;

namespace IbdWeb.Core.Input;

/// <summary>The genome, with its map, mask and error model. Only <c>inspect</c> can do without a genome.</summary>
internal sealed record GenomeInputs(Genome? Genome, GeneticMap? Map, GenomeMask? Mask, ErrorModel? Errors)
{
    public Genome Required => Genome ?? throw new InvalidOperationException("The settings rules demand a genome for this command.");

    public static GenomeInputs Read(Settings settings, List<Notice> notices, Work work)
    {
        var draft = settings.Draft;
        var map = draft.Has(Vocabulary.GeneticMap) ? GeneticMap.Read(draft.Files(Vocabulary.GeneticMap), draft.Limits, notices, work) : null;
        var genome = draft.File(Vocabulary.Genome) is { } table ? SmallTables.ReadGenome(table, draft.Limits, work)
            : settings.ChromosomesCm is { } lengths ? Genome.OfLengths(lengths)
            : draft.Has(Vocabulary.Genome) ? Genome.Human
            : map?.Genome;
        var errors = draft.File(Vocabulary.ErrorModel) is { } calibration ? SmallTables.ReadErrors(calibration, draft.Limits, work)
            : "ralph-coop-2013".Equals(draft.Text(Vocabulary.ErrorModel), StringComparison.OrdinalIgnoreCase) ? (ErrorModel)new RalphCoopErrors()
            : null;
        if (genome is not null && genome.LengthsCm.Max() < 6 && genome.Chromosomes.Count > 1)
        {
            notices.Add(new Notice("genome-looks-like-morgans", $"No chromosome is as long as 6 cM. If {Vocabulary.Genome} is in Morgans, multiply it by 100."));
        }

        return new GenomeInputs(genome, map, draft.File(Vocabulary.Mask) is { } mask ? ReadMask(mask, genome, draft.Limits, work) : null, errors);
    }

    public Inheritance Inheritance(int ploidy, LengthBins bins)
    {
        double[] lengths = Mask is null ? Required.LengthsCm : [.. Mask.Remaining.Select(piece => piece.LengthCm)];
        return lengths.Any(length => length > bins.LowestCm)
            ? new Inheritance(lengths, ploidy, bins, Errors, lengths.Sum() / Required.TotalCm)
            : throw new InputException("genome-too-short",
                $"No chromosome{(Mask is null ? "" : " that the mask leaves")} is longer than {bins.LowestCm:0.##} cM, where the bins start. Give {Vocabulary.Genome} in centimorgans, not Morgans.");
    }

    private static GenomeMask ReadMask(InputFile file, Genome? genome, InputLimits limits, Work work)
    {
        var stretches = SmallTables.ReadMask(file, limits, work);
        if (genome is null)
        {
            throw file.Error("mask-needs-genome", $"a mask splits chromosomes. Give {Vocabulary.Genome} too.");
        }

        var unknown = stretches.Select(stretch => stretch.Name).Except(genome.Chromosomes.Select(chromosome => chromosome.Name)).ToList();
        return unknown.Count == 0 ? new GenomeMask(genome, stretches) : throw file.Error("unknown-chromosome",
            $"the genome has no chromosome {Notice.List(unknown)}. Remove those rows, or give {Vocabulary.Genome} as a table chromosome,length_cm with the same names.");
    }
}
