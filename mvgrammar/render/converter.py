"""The one door to vl-convert, which runs Vega without a browser."""

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError


def scenegraph(spec: Json) -> Json:
    """A chart's marks, laid out."""
    import vl_convert

    try:
        return vl_convert.vegalite_to_scenegraph(spec, allowed_base_urls=[])
    except ValueError as error:
        reason = str(error).splitlines()[-1]
        raise DataError(
            f"A chart can't be measured. It must hold its own data. ({reason})"
        ) from None
