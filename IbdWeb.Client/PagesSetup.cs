using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace IbdWeb.Client;

/// <summary>The host also provides <see cref="Runs.IRuns"/>, static assets and antiforgery.</summary>
internal static class PagesSetup
{
    public static void AddPages(this IServiceCollection services) => services.AddRazorComponents().AddInteractiveServerComponents();

    public static RazorComponentsEndpointConventionBuilder MapPages(this IEndpointRouteBuilder routes) =>
        routes.MapRazorComponents<App>().AddInteractiveServerRenderMode(options => options.ContentSecurityFrameAncestorsPolicy = null);
}
