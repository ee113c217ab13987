namespace IbdWeb.Core.Genetics;

/// <summary>What is left of a genome once stretches are masked. Each piece then acts as a chromosome of its own.</summary>
internal sealed class GenomeMask
{
    private readonly Dictionary<string, List<Chromosome>> piecesOf = [];

    public GenomeMask(Genome genome, IEnumerable<Chromosome> masked)
    {
        var stretches = masked.ToLookup(stretch => stretch.Name);
        foreach (var chromosome in genome.Chromosomes)
        {
            List<Chromosome> pieces = [];
            var start = chromosome.StartCm;
            foreach (var stretch in stretches[chromosome.Name].OrderBy(stretch => stretch.StartCm))
            {
                pieces.Add(new Chromosome(chromosome.Name, start, Math.Min(stretch.StartCm, chromosome.EndCm)));
                start = Math.Max(start, stretch.EndCm);
            }

            pieces.Add(chromosome with { StartCm = start });
            pieces.RemoveAll(piece => piece.LengthCm <= 0);
            Remaining.AddRange(pieces);
            if (stretches.Contains(chromosome.Name))
            {
                piecesOf[chromosome.Name] = pieces;
            }
        }
    }

    public List<Chromosome> Remaining { get; } = [];

    /// <summary>Null for a chromosome that the mask does not touch.</summary>
    public List<Chromosome>? PiecesOf(string chromosome) => piecesOf.GetValueOrDefault(chromosome);
}
