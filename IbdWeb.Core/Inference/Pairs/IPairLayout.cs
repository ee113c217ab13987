using IbdWeb.Core.Geography;
using IbdWeb.Core.Model;

namespace IbdWeb.Core.Inference.Pairs;

/// <summary>The cells at which the model is evaluated, and how any pair of places is made up of them.</summary>
internal interface IPairLayout
{
    /// <summary>With dates, the same pairs of sites come again for each pair of ages.</summary>
    SitePair[] Cells { get; }

    /// <summary>About the most that the interpolated logarithm of sharing is off, as a root mean square over segments.</summary>
    double LogarithmError { get; }

    /// <summary>Whether pairs of sites are interpolated between cells, and are not cells themselves.</summary>
    bool IsTable { get; }

    /// <summary>What its cells can tell apart.</summary>
    LayoutNeeds Serves { get; }

    void Spread(int firstPlace, int secondPlace, Stencil stencil);

    /// <summary>Makes an imminent <see cref="Spread"/> with this place quicker.</summary>
    void Anticipate(int place) { }
}
