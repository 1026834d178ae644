"""The keys that Farfield 1.0.0 wrote, in its order. Its approvals' digests cover exactly these.

Never add to them.
"""

from typing import Any

from pydantic_core import from_json, to_json

_Shape = dict[str, Any]  # by key, the shape of the objects under it, or None


def as_format_1(data: bytes) -> bytes:
    """A snapshot's JSON without the keys that were added later."""
    return to_json(_kept(from_json(data), _SNAPSHOT))


def _kept(value: Any, shape: _Shape | None) -> Any:
    if shape is None or value is None:
        return value
    if isinstance(value, list):
        return [_kept(item, shape) for item in value]
    return {key: _kept(value[key], inner) for key, inner in shape.items()}


def _shape(keys: str, **inner: _Shape) -> _Shape:
    return {key: inner.get(key) for key in keys.split()}


_SPAN = _shape("low_mhz high_mhz")
_TERM = _shape("text a b")
_ROW = _shape(
    "frequency radio band mode channel antenna antenna_set measured_dbm chain_powers_dbm tune_up "
    "gains_dbi directional_gain_dbi mimo cable_loss_db duty_percent eirp_dbm erp_dbm field_dbuv_m "
    "field_distance_m problems cautions printed",
    frequency=_SPAN,
    tune_up=_shape("target_dbm plus_db minus_db"),
    problems=_shape("column message"),
    printed=_shape("quantity value rounding heading text per_printed_unit"),
)
_RULE_SET = _shape(
    "key name market kind citation rows revision effective_on method_citation unit mobile_only "
    "prints_fields superseded_by fallback",
    rows=_shape(
        "tier frequency e_v_m h_a_m density minutes plane_wave threshold_w",
        frequency=_SPAN,
        **dict.fromkeys(("e_v_m", "h_a_m", "density", "minutes", "threshold_w"), _TERM),
    ),
)
_RULE_SET["fallback"] = _RULE_SET
_ROW_RESULT = _shape(
    "row radio band mode antenna_set verdict power_dbm gain_dbi eirp_dbm ratio margin_db "
    "limit_frequency_mhz density_mw_cm2 limit_mw_cm2 min_distance_cm max_gain_dbi e_v_m "
    "e_limit_v_m h_a_m h_limit_a_m route compared_mw threshold_mw reason"
)
_ASSESSMENT = _shape(
    "rules tier distance_cm reflection verdict rows worst bands simultaneous highest_ratio "
    "margin_db min_distance_cm manual_distance_cm",
    rows=_ROW_RESULT,
    worst=_ROW_RESULT,
    bands=_ROW_RESULT,
    simultaneous=_shape(
        "radios antenna_set verdict shares sum_of_ratios margin_db min_distance_cm max_gain_dbi "
        "total_power_mw reason",
        shares=_shape("radio row ratio route value limit max_gain_dbi"),
    ),
)
_SNAPSHOT = _shape(
    "format format_version software_version lab report device options antennas cells rows "
    "conditions rule_sets result",
    lab=_shape(
        "name address telephone accreditation accent_colour logo_png_base64 introduction "
        "decision_rule disclaimer attach_data"
    ),
    report=_shape(
        "number revision reason earlier received_on tested_on prepared_by authorised_by issued_on",
        earlier=_shape("revision issued_on reason"),
    ),
    device=_shape("applicant applicant_address product brand model_names fcc_id ised_number"),
    options=_shape(
        "layout appendix_letter results power_table arithmetic method both_tiers charts paper "
        "first_page"
    ),
    antennas=_shape(
        "name gains antenna_set cable_loss_db kind maker",
        gains=_shape("frequency gain_dbi", frequency=_SPAN),
    ),
    rows=_ROW,
    conditions=_shape("tier distance_cm reflection together alone"),
    rule_sets=_RULE_SET,
    result=_shape(
        "verdict assessments markets manual_distance_cm findings",
        assessments=_ASSESSMENT,
        markets=_shape("market rules verdict manual_distance_cm"),
        findings=_shape("code severity message row rules"),
    ),
)
