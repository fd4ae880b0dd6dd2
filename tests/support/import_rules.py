"""A rule for import-linter, which pyproject.toml names."""

from importlinter import Contract, ContractCheck, fields, output


class ThroughInit(Contract):
    """Code outside each of `packages` imports the package itself, and none of its modules."""

    packages = fields.SetField(subfield=fields.StringField())

    def check(self, graph, verbose):
        packages = {name for one in self.packages for name in graph.find_matching_modules(one)}

        def owner(module):
            holders = (one for one in packages if f"{module}.".startswith(f"{one}."))
            return max(holders, key=len, default=None)

        def is_inside(importer, package):
            """A package inside another, as plots is in base, is part of it."""
            return f"{importer}.".startswith(f"{package}.")

        broken = [
            f"{importer} -> {module}"
            for module in sorted(graph.modules - packages)
            for importer in sorted(graph.find_modules_that_directly_import(module))
            if owner(module) and not is_inside(importer, owner(module))
        ]
        return ContractCheck(kept=not broken, metadata={"imports": broken})

    def render_broken_contract(self, check):
        for line in check.metadata["imports"]:
            output.print_error(line, bold=False)
