uniform float opacity;
in vec4 ink;
in vec3 placeAndW;
flat in vec3 radiusLengthAndCaps;
layout(location = 0) out vec4 result;

void main() {
    vec2 place = placeAndW.xy / placeAndW.z;
    float beyond = place.x - clamp(place.x, 0.0, radiusLengthAndCaps.y);
    float cover = clamp(radiusLengthAndCaps.x + 0.5 - length(vec2(beyond, place.y)), 0.0, 1.0);
    if (cover == 0.0 || (beyond != 0.0 && radiusLengthAndCaps.z * opacity < 1.0)) discard;
    result = vec4(ink.rgb, ink.a * cover * opacity);
}
