uniform float halo;
in vec2 corner;
in vec4 startAndWidth;
in vec3 end;
in vec4 colour;
out vec4 ink;
// Times w, so that dividing again undoes the perspective in their interpolation.
out vec3 placeAndW;
flat out vec3 radiusLengthAndCaps;

void main() {
    float lift = halo > 0.0 ? -0.012 : 0.003;
    vec4 a = towardsEye(startAndWidth.xyz, lift);
    vec4 b = towardsEye(end, lift);
    // A segment that reaches behind the viewer is cut at the near plane.
    float nearA = a.z + a.w;
    float nearB = b.z + b.w;
    vec4 onNear = mix(a, b, nearA / (nearA - nearB));
    a = nearA < 0.0 && nearB > 0.0 ? onNear : a;
    b = nearB < 0.0 && nearA > 0.0 ? onNear : b;

    vec2 run = (b.xy / b.w - a.xy / a.w) * pixels / 2.0;
    float size = length(run);
    vec2 along = size > 1e-4 ? run / size : vec2(1.0, 0.0);
    float radius = (startAndWidth.w / 2.0 + 2.5 * halo) * pixelRatio;
    vec2 margin = corner * (radius + 1.0);
    vec4 own = corner.x < 0.0 ? a : b;
    gl_Position = shifted(own, along * margin.x + vec2(-along.y, along.x) * margin.y);
    placeAndW = vec3(margin.x + (corner.x < 0.0 ? 0.0 : size), margin.y, 1.0) * own.w;
    // Round caps of a see-through line would show twice where segments meet.
    radiusLengthAndCaps = vec3(radius, size, colour.a > 0.99 ? 1.0 : 0.0);
    ink = colour;
}
