uniform float opacity;
uniform vec3 rim;
in vec4 ink;
in vec2 place;
flat in vec2 radii;
layout(location = 0) out vec4 result;

void main() {
    vec2 cover = clamp(radii + 0.5 - length(place), 0.0, 1.0);
    if (cover.y == 0.0) discard;
    result = vec4(mix(rim, ink.rgb, cover.x), ink.a * cover.y * opacity);
}
