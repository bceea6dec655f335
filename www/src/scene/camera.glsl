uniform mat4 sceneToClip;
uniform vec3 eye;
uniform vec2 pixels;
uniform float pixelRatio;

// Slides a point along its line of sight, which changes its depth alone.
vec4 towardsEye(vec3 point, float share) {
    return sceneToClip * vec4(mix(point, eye, share), 1.0);
}

vec4 shifted(vec4 clip, vec2 byPixels) {
    return clip + vec4(2.0 * byPixels / pixels * clip.w, 0.0, 0.0);
}
